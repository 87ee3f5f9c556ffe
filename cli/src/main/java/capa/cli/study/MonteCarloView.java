package capa.cli.study;

import capa.cli.output.Display;
import capa.plots.Chart;
import capa.plots.Figure;
import capa.plots.Scale;
import capa.plots.Series;
import capa.study.NoiseLevel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** A Monte Carlo study as a table and a plot. The levels are in order of rising noise. */
record MonteCarloView(NoiseAxis axis) {
  static final List<String> COLUMNS =
      List.of(
          "noise",
          "trials",
          "missed",
          "bound_m2",
          "mse_m2",
          "mse_low_m2",
          "mse_high_m2",
          "mse_over_bound",
          "outlier_share",
          "outlier_share_low",
          "outlier_share_high",
          "snr_db");

  List<Object> row(NoiseLevel level) {
    return List.of(
        level.noise(),
        level.trials(),
        level.missed(),
        level.bound(),
        level.error().value(),
        level.error().low(),
        level.error().high(),
        level.ratio().value(),
        level.outliers().value(),
        level.outliers().low(),
        level.outliers().high(),
        axis.snr(level.noise()));
  }

  String summary(List<NoiseLevel> levels) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    axis.name(),
                    "root bound",
                    "rms error",
                    "MSE / bound",
                    "95 % interval",
                    "outliers")));
    for (NoiseLevel level : levels) {
      NoiseLevel.Measured ratio = level.ratio();
      boolean any = !Double.isNaN(ratio.low());
      rows.add(
          List.of(
              axis.text(level.noise()),
              Display.measure(Math.sqrt(level.bound()), "m"),
              any ? Display.measure(level.error().root().value(), "m") : "-",
              any ? Display.digits(ratio.value(), 3) : "-",
              any ? Display.digits(ratio.low(), 3) + " to " + Display.digits(ratio.high(), 3) : "-",
              Display.digits(100 * level.outliers().value(), 3) + " %"));
    }
    return Display.columns(rows) + "\n" + conclusion(levels);
  }

  private String conclusion(List<NoiseLevel> levels) {
    Optional<NoiseLevel> threshold = NoiseLevel.threshold(levels);
    List<NoiseLevel> before =
        levels.subList(0, threshold.map(levels::indexOf).orElse(levels.size()));
    List<String> lines = new ArrayList<>();
    threshold.ifPresent(
        level ->
            lines.add(
                (before.isEmpty()
                        ? "The error is above the bound already at "
                        : "Threshold: the error leaves the bound at ")
                    + axis.name()
                    + " "
                    + axis.text(level.noise())
                    + "."));
    if (!before.stream().allMatch(NoiseLevel::isPrecise)) {
      lines.add("Too few trials to tell the error within 15 %; raise --trials.");
    }
    firstOf(before, NoiseLevel::undercutsBound)
        .ifPresent(
            at ->
                lines.add(
                    at
                        + " the error is below the bound, so the estimator is biased: the search covers less than the bound allows."));
    firstOf(before, NoiseLevel::exceedsBound)
        .ifPresent(
            at -> lines.add(at + " the error is above the bound, but not at the next level."));
    return lines.isEmpty()
        ? "No threshold was reached: the error follows the bound."
        : String.join("\n", lines);
  }

  private Optional<String> firstOf(List<NoiseLevel> levels, Predicate<NoiseLevel> test) {
    return levels.stream()
        .filter(test)
        .findFirst()
        .map(level -> "At " + axis.name() + " " + axis.text(level.noise()));
  }

  Figure plot(List<NoiseLevel> levels) {
    Scale noise = axis.scale();
    double[] x = column(levels, level -> axis.value(level.noise()));
    double[] roots = column(levels, level -> Math.sqrt(level.bound()));
    List<Series> errors =
        new ArrayList<>(
            List.of(
                Series.line("bound", x, roots),
                measured("estimator", Series.Kind.POINTS, levels, level -> level.error().root())));
    NoiseLevel.threshold(levels)
        .ifPresent(
            level ->
                errors.add(
                    Series.line(
                        "threshold",
                        new double[] {axis.value(level.noise()), axis.value(level.noise())},
                        new double[] {roots[0], roots[roots.length - 1]})));
    return new Figure(
        3,
        List.of(
            Chart.of("", noise, Scale.log("root mean squared error (m)"), errors),
            Chart.of(
                "",
                noise,
                Scale.log("mean squared error / bound"),
                List.of(
                    Series.line("bound", x, column(levels, level -> 1)),
                    measured("95 % interval", Series.Kind.POINTS, levels, NoiseLevel::ratio))),
            Chart.of(
                "",
                noise,
                Scale.linear("share of outliers").between(-0.04, 1.04),
                List.of(
                    measured(
                        "95 % interval", Series.Kind.MARKED_LINE, levels, NoiseLevel::outliers)))));
  }

  private Series measured(
      String name,
      Series.Kind kind,
      List<NoiseLevel> levels,
      Function<NoiseLevel, NoiseLevel.Measured> quantity) {
    return new Series(
        name,
        kind,
        column(levels, level -> axis.value(level.noise())),
        column(levels, level -> quantity.apply(level).value()),
        column(levels, level -> quantity.apply(level).low()),
        column(levels, level -> quantity.apply(level).high()));
  }

  private static double[] column(List<NoiseLevel> levels, ToDoubleFunction<NoiseLevel> value) {
    return levels.stream().mapToDouble(value).toArray();
  }
}
