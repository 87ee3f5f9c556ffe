package capa.cli.arrays;

import static java.util.Objects.requireNonNull;

import capa.Capa;
import capa.cli.OneScenario;
import capa.cli.ProgressLine;
import capa.cli.output.OutputOptions;
import capa.cli.output.ReportSink;
import capa.estimation.Estimation;
import capa.events.ObservedFile;
import capa.events.Purpose;
import capa.events.Report;
import capa.events.Submission;
import capa.runtime.Job;
import capa.service.estimator.LocationStage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Estimates targets from a user's own recording or echo. */
@Command(
    name = "locate",
    sortOptions = false,
    header = "Find the targets in a recording, or in an echo on a scenario's receiver.",
    customSynopsis = "capa locate [OPTIONS] [SCENARIO] FILE",
    description = {
      "A recording holds echo, rx, frequencies and perhaps tx, speed, background and reference. Its scenario is optional, and sets the coherence and the search.",
      "An echo needs a scenario with frequency and rx, and the search is then blind. With targets, the echo is taken to answer the scenario's design, and estimation.search applies."
    },
    footer = {
      "%nExamples:",
      "  capa locate examples/locate/wires.json examples/locate/wires.npz --out wires",
      "  capa locate examples/locate/receiver.json echo.npy"
    })
public final class LocateCommand implements Callable<Integer> {

  @Spec private CommandSpec command;

  @Parameters(
      arity = "1..2",
      paramLabel = "[SCENARIO] FILE",
      hideParamSyntax = true,
      description =
          "One scenario, where - is standard input; then the recording or the echo, as .npy, .npz, .mat, .h5 or .csv.")
  private List<Path> files;

  @Mixin private FileOptions reading;

  @Mixin private OutputOptions output;

  private volatile String status = "Reading the file";
  private @Nullable ObservedFile observed;

  @Override
  public Integer call() throws IOException {
    Capa.preferScalarKernel();
    ReportSink sink = output.open(command.commandLine().getOut());
    Path file = files.get(files.size() - 1);
    Submission scenario =
        files.size() == 1 ? null : OneScenario.read(files.get(0).toString(), Purpose.LOCATE);
    String id = scenario == null ? ObservedFile.idOf(file) : scenario.id();
    try (ProgressLine progress = new ProgressLine(command.commandLine().getErr(), () -> status)) {
      Report report = (Report) Job.of(id, () -> locate(scenario, file)).run();
      progress.aside(() -> sink.accept(report));
      Estimation found = report.estimation();
      if (found != null) {
        status = "Focusing the image";
        sink.addImage(
            () -> LocationStage.image(requireNonNull(observed).parsed(), found), found.targets());
      }
    }
    return sink.exitCode();
  }

  private Report locate(@Nullable Submission scenario, Path path) {
    ObservedFile file = ObservedFile.read(scenario, path, reading.options());
    observed = file;
    status = "Searching the echo";
    return file.annotate((Report) LocationStage.job(file.parsed(), this::show).run());
  }

  private void show(String stage, double fraction) {
    status = stage + ": " + (int) (100 * fraction) + " %";
  }
}
