package capa.cli.arrays;

import capa.Capa;
import capa.cli.OneScenario;
import capa.cli.Progress;
import capa.cli.output.OutputOptions;
import capa.cli.output.ReportSink;
import capa.events.Observation;
import capa.events.Purpose;
import capa.events.Report;
import capa.events.Submission;
import capa.files.EchoFile;
import capa.runtime.Job;
import capa.scenario.GridSize;
import capa.scenario.Scenario;
import capa.service.estimator.LocationStage;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Estimates targets from a user's own echo. */
@Command(
    name = "locate",
    sortOptions = false,
    header = "Find the targets in a recorded echo.",
    description =
        "A scenario with no targets needs only frequency, rx and noise, and the search is then blind. With targets, the echo is taken to answer the scenario's design, and estimation.search applies.",
    footer = {"%nExample:", "  capa locate examples/locate/receiver.json echo.npy"})
public final class LocateCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Parameters(
      index = "0",
      paramLabel = "SCENARIO",
      description = "One scenario; - is standard input.")
  private String scenarioFile;

  @Parameters(
      index = "1",
      paramLabel = "ECHO",
      description =
          "Complex samples of shape (nx, ny) or (snapshots, nx, ny), as .npy, .npz, .mat or .csv.")
  private Path echoFile;

  @Option(
      names = "--variable",
      paramLabel = "NAME",
      description = "The array to take from a .npz or .mat file that has several.")
  private @Nullable String variable;

  @Option(
      names = "--grid",
      paramLabel = "NXxNY",
      converter = GridConverter.class,
      description = "The cells, if the samples are a flat list with y running fastest.")
  private @Nullable GridSize grid;

  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    Capa.preferScalarKernel();
    ReportSink sink = output.open(command.commandLine().getOut());
    Submission submission = OneScenario.read(scenarioFile, Purpose.LOCATE);
    Scenario scenario = submission.scenario();
    try (Progress progress =
        new Progress(command.commandLine().getErr(), () -> "Searching the echo")) {
      Report report =
          scenario == null
              ? submission.rejection()
              : (Report) Job.of(scenario.id(), () -> locate(scenario)).run();
      progress.aside(() -> sink.accept(report));
    }
    return sink.exitCode();
  }

  private Report locate(Scenario scenario) {
    EchoFile file = EchoFile.read(echoFile, scenario.scene().rx(), variable, grid);
    return LocationStage.locate(new Observation(scenario, file.echo(), null))
        .afterWarnings(file.warnings());
  }
}
