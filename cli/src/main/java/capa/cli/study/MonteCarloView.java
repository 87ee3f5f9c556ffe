package capa.cli.study;

import capa.cli.output.Display;
import capa.events.Names;
import capa.plots.Chart;
import capa.plots.Figure;
import capa.plots.Scale;
import capa.plots.Series;
import capa.study.Estimand;
import capa.study.NoiseLevel;
import capa.study.NoiseLevel.Accuracy;
import capa.study.NoiseLevel.Measured;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A Monte Carlo study as a table and a plot. The levels are in order of rising noise.
 *
 * @param selfCalibrates whether the estimator fits the elements' errors, if they have any
 */
record MonteCarloView(NoiseAxis axis, boolean selfCalibrates) {
  /** The columns that only some studies have come last. */
  List<String> columns() {
    List<String> columns = new ArrayList<>(List.of("noise", "trials", "missed"));
    columns.addAll(columns("", "_m2"));
    columns.addAll(List.of("outlier_share", "outlier_share_low", "outlier_share_high", "snr_db"));
    for (Estimand estimand : estimands().subList(1, estimands().size())) {
      columns.addAll(columns(name(estimand).replace(' ', '_') + "_", "_m2_s2"));
    }
    if (axis.scene().hasErrors()) {
      columns.add("share_in_99_ellipsoid");
    }
    return columns;
  }

  private static List<String> columns(String prefix, String unit) {
    return Stream.of(
            "bound" + unit, "mse" + unit, "mse_low" + unit, "mse_high" + unit, "mse_over_bound")
        .map(column -> prefix + column)
        .toList();
  }

  List<Object> row(NoiseLevel level) {
    List<Object> row = new ArrayList<>(List.of(level.noise(), level.trials(), level.missed()));
    row.addAll(cells(level.accuracy(Estimand.POSITION)));
    Measured outliers = level.outliers();
    row.addAll(List.of(outliers.value(), outliers.low(), outliers.high(), axis.snr(level.noise())));
    estimands().stream().skip(1).forEach(estimand -> row.addAll(cells(level.accuracy(estimand))));
    if (axis.scene().hasErrors()) {
      row.add(level.coverage());
    }
    return row;
  }

  private static List<Double> cells(Accuracy accuracy) {
    Measured error = accuracy.error();
    return List.of(
        accuracy.bound(), error.value(), error.low(), error.high(), accuracy.ratio().value());
  }

  String summary(List<NoiseLevel> levels) {
    return estimands().stream()
            .map(
                estimand ->
                    (title(estimand).isEmpty() ? "" : title(estimand) + ":\n")
                        + table(levels, estimand)
                        + "\n")
            .collect(Collectors.joining())
        + hardware()
        + conclusion(levels);
  }

  private String hardware() {
    if (!axis.scene().hasErrors()) {
      return "";
    }
    return "Each trial draws new element errors. The bound is "
        + (selfCalibrates
            ? "the hybrid one, which self-calibration can reach.\n"
            : "the error expected without calibration.\n");
  }

  private String table(List<NoiseLevel> levels, Estimand estimand) {
    List<List<String>> rows = new ArrayList<>();
    boolean coverage = axis.scene().hasErrors() && estimand == Estimand.POSITION;
    rows.add(
        List.of(
            axis.name(),
            "root bound",
            "rms error",
            "MSE / bound",
            "95 % interval",
            "outliers",
            coverage ? "in 99 % ellipsoid" : ""));
    for (NoiseLevel level : levels) {
      Accuracy accuracy = level.accuracy(estimand);
      Measured ratio = accuracy.ratio();
      boolean any = !Double.isNaN(ratio.low());
      rows.add(
          List.of(
              axis.text(level.noise()),
              Display.measure(Math.sqrt(accuracy.bound()), unit(estimand)),
              any ? Display.measure(accuracy.error().root().value(), unit(estimand)) : "-",
              any ? Display.digits(ratio.value(), 3) : "-",
              any ? Display.digits(ratio.low(), 3) + " to " + Display.digits(ratio.high(), 3) : "-",
              Display.digits(100 * level.outliers().value(), 3) + " %",
              coverage ? Display.digits(100 * level.coverage(), 3) + " %" : ""));
    }
    return Display.columns(rows);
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

  /** Draws each quantity's error, then the errors over their bounds, and then the outliers. */
  Figure plot(List<NoiseLevel> levels) {
    List<Chart> charts = new ArrayList<>();
    estimands().forEach(estimand -> charts.add(errors(levels, estimand)));
    double[] x = column(levels, level -> axis.value(level.noise()));
    List<Series> ratios = new ArrayList<>();
    ratios.add(Series.line("bound", x, column(levels, level -> 1)));
    for (Estimand estimand : estimands()) {
      String name = estimands().size() == 1 ? "95 % interval" : name(estimand);
      ratios.add(
          measured(name, Series.Kind.POINTS, levels, level -> level.accuracy(estimand).ratio()));
    }
    charts.add(Chart.of("", axis.scale(), Scale.log("mean squared error / bound"), ratios));
    charts.add(
        Chart.of(
            "",
            axis.scale(),
            Scale.linear("share of outliers").between(-0.04, 1.04),
            List.of(
                measured("95 % interval", Series.Kind.MARKED_LINE, levels, NoiseLevel::outliers))));
    return new Figure(3, charts);
  }

  private Chart errors(List<NoiseLevel> levels, Estimand estimand) {
    double[] x = column(levels, level -> axis.value(level.noise()));
    double[] roots = column(levels, level -> Math.sqrt(level.accuracy(estimand).bound()));
    List<Series> errors = new ArrayList<>();
    errors.add(Series.line("bound", x, roots));
    errors.add(
        measured(
            "estimator",
            Series.Kind.POINTS,
            levels,
            level -> level.accuracy(estimand).error().root()));
    NoiseLevel.threshold(levels)
        .ifPresent(
            level ->
                errors.add(
                    Series.line(
                        "threshold",
                        new double[] {axis.value(level.noise()), axis.value(level.noise())},
                        new double[] {roots[0], roots[roots.length - 1]})));
    Scale scale = Scale.log("root mean squared error (" + unit(estimand) + ")");
    return Chart.of(title(estimand), axis.scale(), scale, errors);
  }

  private List<Estimand> estimands() {
    return Estimand.of(axis.scene());
  }

  /** Names a quantity, unless it is the only one. */
  private String title(Estimand estimand) {
    String name = name(estimand);
    return estimands().size() == 1 ? "" : Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  private static String name(Estimand estimand) {
    return Names.of(estimand).replace('-', ' ');
  }

  private static String unit(Estimand estimand) {
    return estimand == Estimand.POSITION ? "m" : "m/s";
  }

  private Series measured(
      String name,
      Series.Kind kind,
      List<NoiseLevel> levels,
      Function<NoiseLevel, Measured> quantity) {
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
