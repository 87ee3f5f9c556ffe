package capa.cli.study;

import capa.Capa;
import capa.cli.OneScenario;
import capa.cli.ProgressLine;
import capa.cli.output.Display;
import capa.cli.output.FigureFiles;
import capa.events.Purpose;
import capa.events.Submission;
import capa.events.sweep.FieldPath;
import capa.events.sweep.Variation;
import capa.files.WholeFile;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.study.MonteCarlo;
import capa.study.NoiseLevel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Measures the estimator against the bound. */
@Command(
    name = "montecarlo",
    sortOptions = false,
    header = "Measure the estimator's error against the bound over a range of noise.",
    description =
        "Writes a CSV file and its plot, with 95%% confidence intervals and the share of outliers.",
    footer = {
      "%nExample:",
      "  capa montecarlo examples/two-targets.json --noise 1..1e8:5:log --trials 100"
    })
public final class MonteCarloCommand implements Callable<Integer> {
  private static final int MAX_TRIALS = 1_000_000;

  @Spec private CommandSpec command;

  @Parameters(paramLabel = "FILE", description = "One scenario; - is standard input.")
  private String file;

  @Option(
      names = "--noise",
      paramLabel = "VALUES",
      description =
          "A list A,B,C or a range FROM..TO:COUNT:log (default: from the scenario's noise to past the threshold).")
  private @Nullable String noise;

  @Option(
      names = "--snr",
      paramLabel = "VALUES",
      description = "The levels as a scenario's snr, in dB, in place of --noise.")
  private @Nullable String snr;

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "Echoes at each noise (default: ${DEFAULT-VALUE}).")
  private int trials = 1000;

  @Option(
      names = "--blind",
      description = "Search the whole region, as estimation.search: blind does.")
  private boolean blind;

  @Mixin private TableOptions table;

  @Override
  public Integer call() throws IOException {
    if (trials < 2 || trials > MAX_TRIALS) {
      throw new ParameterException(
          command.commandLine(), "--trials must be from 2 to " + MAX_TRIALS + ".");
    }
    if (noise != null && snr != null) {
      throw new ParameterException(command.commandLine(), "Give --noise or --snr, not both.");
    }
    Submission read = OneScenario.read(file, Purpose.DESIGN);
    Scenario scenario =
        blind ? FieldPath.with(read.orThrow(), "estimation.search", "blind") : read.orThrow();
    Variation asked =
        snr != null
            ? Variation.parse("snr=" + snr)
            : noise != null ? Variation.parse("noise=" + noise) : null;
    double[] given = asked == null ? new double[0] : checkedNoises(scenario, asked);
    MonteCarloView view =
        new MonteCarloView(
            asked == null
                ? NoiseAxis.of(scenario.scene(), read.source())
                : new NoiseAxis(scenario.scene(), asked.unit(), snr != null),
            scenario.estimation().selfCalibrate());
    Path out = table.file(command);
    MonteCarlo study = new MonteCarlo(scenario);
    study
        .warnings()
        .forEach(
            warning ->
                command
                    .commandLine()
                    .getErr()
                    .println("capa: warning: " + Display.notice(warning)));
    double[] noises = given.length > 0 ? given : study.defaultNoises();
    List<NoiseLevel> levels = new ArrayList<>();
    try (ProgressLine progress =
        new ProgressLine(
            command.commandLine().getErr(),
            () ->
                "Estimating: "
                    + study.trialsDone()
                    + " of "
                    + (long) trials * noises.length
                    + " echoes")) {
      for (double value : noises) {
        NoiseLevel level = study.level(levels.size(), value, trials);
        levels.add(level);
        progress.aside(() -> table.printJson(command, view.columns(), view.row(level)));
      }
    }
    WholeFile.write(
        out,
        csv -> {
          TableOptions.writeRow(csv, view.columns());
          for (NoiseLevel level : levels) {
            TableOptions.writeRow(csv, view.row(level));
          }
        });
    FigureFiles.writeBeside(out, view.plot(levels));
    table.printText(
        command,
        view.summary(levels) + "\nWrote " + Display.text(out.toString()) + " and its plot.");
    return 0;
  }

  /** The noise levels that were asked for, checked and in rising order. */
  private double[] checkedNoises(Scenario scenario, Variation levels) {
    for (Object written : levels.written()) {
      Capa.plan(FieldPath.with(scenario, levels.field(), written));
    }
    if (!levels.isNumeric()) {
      throw new RejectedException(
          new Notice("wrong-type", levels.field().toString(), "must be numbers"));
    }
    return Arrays.stream(levels.numbers())
        .map(value -> snr == null ? value : scenario.scene().withSnr(value).noise())
        .sorted()
        .toArray();
  }
}
