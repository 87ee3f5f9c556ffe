package capa.cli.figures;

import capa.cli.ProgressLine;
import capa.cli.output.Display;
import capa.cli.output.FigureFiles;
import capa.events.Events;
import capa.events.TreeWriter;
import capa.files.WholeFile;
import capa.plots.Figure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Reproduces the paper's results, and goes past them. */
@Command(
    name = "figures",
    sortOptions = false,
    header = "Compute the paper's nine result figures and two more.",
    description = "Each is written as SVG and PNG, with its numbers as CSV.",
    footer = {"%nExample:", "  capa figures robustness snapshots --out figures"})
public final class FiguresCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Parameters(
      paramLabel = "NAME",
      arity = "0..*",
      description =
          "Only these of convergence, quadrature, bound-map, spectra, step-size, beam-pattern, power, frequency, robustness, snapshots and uncertainty.")
  private List<String> names = List.of();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder to write into (default: ${DEFAULT-VALUE}).")
  private Path out = Path.of("figures");

  @Option(names = "--json", description = "Print each figure's files as one line of JSON.")
  private boolean json;

  static Map<String, Supplier<Figure>> all() {
    Map<String, Supplier<Figure>> figures = new LinkedHashMap<>();
    figures.put("convergence", ConvergenceFigures::optimiser);
    figures.put("quadrature", ConvergenceFigures::quadrature);
    figures.put("bound-map", BoundFigures::plane);
    figures.put("spectra", EstimationFigures::spectra);
    figures.put("step-size", EstimationFigures::stepSize);
    figures.put("beam-pattern", AimingFigures::beamPattern);
    figures.put("power", BoundFigures::power);
    figures.put("frequency", BoundFigures::frequency);
    figures.put("robustness", AimingFigures::robustness);
    figures.put("snapshots", BoundFigures::snapshots);
    figures.put("uncertainty", AimingFigures::uncertainty);
    return figures;
  }

  @Override
  public Integer call() throws IOException {
    Map<String, Supplier<Figure>> figures = all();
    if (!figures.keySet().containsAll(names)) {
      throw new ParameterException(
          command.commandLine(), "The figures are " + String.join(", ", figures.keySet()) + ".");
    }
    FigureFiles.prepare(out);
    figures.keySet().removeIf(name -> !names.isEmpty() && !names.contains(name));
    int count = 0;
    for (Map.Entry<String, Supplier<Figure>> entry : figures.entrySet()) {
      String status = "Figure " + ++count + " of " + figures.size() + ": " + entry.getKey();
      Path stem = out.resolve(entry.getKey());
      try (ProgressLine unused = new ProgressLine(command.commandLine().getErr(), () -> status)) {
        Figure figure = entry.getValue().get();
        FigureFiles.write(stem, figure);
        WholeFile.write(Path.of(stem + ".csv"), FigureTable.of(figure));
      }
      command
          .commandLine()
          .getOut()
          .println(
              json
                  ? Display.json(
                      TreeWriter.object(
                          "version",
                          Events.VERSION,
                          "figure",
                          entry.getKey(),
                          "files",
                          List.of(stem + ".svg", stem + ".png", stem + ".csv")))
                  : "Wrote " + Display.text(stem.toString()) + ".svg, .png and .csv");
    }
    return 0;
  }
}
