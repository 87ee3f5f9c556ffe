package capa.cli.study;

import capa.cli.output.Display;
import capa.plots.Chart;
import capa.plots.Figure;
import capa.plots.Scale;
import capa.plots.Series;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A Monte Carlo study as a table and a plot. The levels are in order of rising noise. */
final class MonteCarloView {
  private MonteCarloView() {}

  static String summary(List<NoiseLevel> levels) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "noise",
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
              Display.digits(level.noise(), 3),
              Display.measure(Math.sqrt(level.bound()), "m"),
              any ? Display.measure(level.error().root().value(), "m") : "-",
              any ? Display.digits(ratio.value(), 3) : "-",
              any ? Display.digits(ratio.low(), 3) + " to " + Display.digits(ratio.high(), 3) : "-",
              Display.digits(100 * level.outliers().value(), 3) + " %"));
    }
    return Display.columns(rows)
        + "\n"
        + threshold(levels)
            .map(
                level ->
                    "Threshold: the error leaves the bound at noise "
                        + Display.digits(level.noise(), 3)
                        + ".")
            .orElse("No threshold was reached: the error follows the bound.");
  }

  static Figure plot(List<NoiseLevel> levels) {
    Scale noise = Scale.log("noise density (V²/m²)");
    double[] x = column(levels, NoiseLevel::noise);
    double[] roots = column(levels, level -> Math.sqrt(level.bound()));
    List<Series> errors =
        new ArrayList<>(
            List.of(
                Series.line("bound", x, roots),
                measured("estimator", Series.Kind.POINTS, levels, level -> level.error().root())));
    threshold(levels)
        .ifPresent(
            level ->
                errors.add(
                    Series.line(
                        "threshold",
                        new double[] {level.noise(), level.noise()},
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

  /** Among many levels one may be off by chance, so the next must be off too. */
  static Optional<NoiseLevel> threshold(List<NoiseLevel> levels) {
    return IntStream.range(0, levels.size())
        .filter(
            i ->
                levels.get(i).leavesBound()
                    && levels.get(Math.min(i + 1, levels.size() - 1)).leavesBound())
        .mapToObj(levels::get)
        .findFirst();
  }

  private static Series measured(
      String name,
      Series.Kind kind,
      List<NoiseLevel> levels,
      Function<NoiseLevel, NoiseLevel.Measured> quantity) {
    return new Series(
        name,
        kind,
        column(levels, NoiseLevel::noise),
        column(levels, level -> quantity.apply(level).value()),
        column(levels, level -> quantity.apply(level).low()),
        column(levels, level -> quantity.apply(level).high()));
  }

  private static double[] column(List<NoiseLevel> levels, ToDoubleFunction<NoiseLevel> value) {
    return levels.stream().mapToDouble(value).toArray();
  }
}
