package capa.cli.study;

import capa.cli.output.Display;
import capa.events.Json;
import capa.events.sweep.ParameterGrid;
import capa.events.sweep.Variation;
import capa.plots.Chart;
import capa.plots.Figure;
import capa.plots.HeatMap;
import capa.plots.Scale;
import capa.plots.Series;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Draws some of a sweep's columns, each as lines, as a map over two ranges, or else as points. */
final class SweepPlot {
  /** There are only this many combinations of colour and dashes that can be told apart. */
  private static final int MAX_LINES = 8;

  /** More marks than this would hide their line. */
  private static final int MAX_MARKS = 40;

  private SweepPlot() {}

  /**
   * Plots some columns. Each has a value for every point of the sweep, with NaN where there is
   * none.
   */
  static Figure of(ParameterGrid sweep, Map<PlottedColumn, double[]> columns) {
    Map<Object, Map<PlottedColumn, Chart>> groups = new LinkedHashMap<>();
    columns.forEach(
        (column, results) ->
            groups
                .computeIfAbsent(
                    column.part().isEmpty() ? column : List.of(column.title(), column.shared()),
                    key -> new LinkedHashMap<>())
                .put(column, chart(sweep, column, results)));
    List<Chart> charts = groups.values().stream().flatMap(parts -> joined(parts).stream()).toList();
    return new Figure(charts.size() == 4 ? 2 : Math.min(3, charts.size()), charts);
  }

  /** The parts of a velocity, or the three bounds, in one chart, where they can be told apart. */
  private static List<Chart> joined(Map<PlottedColumn, Chart> parts) {
    List<Chart> apart = List.copyOf(parts.values());
    Chart first = apart.get(0);
    if (apart.size() == 1
        || first.map() != null
        || apart.size() * first.series().size() > MAX_LINES) {
      return apart;
    }
    List<Series> all = new ArrayList<>();
    parts.forEach(
        (column, chart) -> {
          for (Series one : chart.series()) {
            String name = column.part() + (one.name().isEmpty() ? "" : ", " + one.name());
            all.add(new Series(name, one.kind(), one.x(), one.y(), one.low(), one.high()));
          }
        });
    return List.of(
        Chart.of(first.title(), first.x(), parts.keySet().iterator().next().shared(), all));
  }

  private static Chart chart(ParameterGrid sweep, PlottedColumn column, double[] results) {
    List<Variation> variations = sweep.variations();
    int along =
        IntStream.range(0, variations.size())
            .filter(i -> variations.get(i).isNumeric())
            .boxed()
            .max(Comparator.comparing(i -> variations.get(i).size()))
            .orElse(-1);
    int lines = along < 0 ? results.length : results.length / variations.get(along).size();
    if (lines > MAX_LINES
        && variations.size() == 2
        && variations.stream().noneMatch(v -> v.spacing() == Variation.Spacing.LIST)) {
      return map(sweep, column, results);
    }
    double[] positions = along < 0 ? new double[0] : typed(variations.get(along));
    Map<String, List<Integer>> groups = new LinkedHashMap<>();
    for (int point = 0; point < results.length; point++) {
      groups
          .computeIfAbsent(
              lines > MAX_LINES ? "" : name(sweep, point, along), name -> new ArrayList<>())
          .add(point);
    }
    ToDoubleFunction<Integer> position =
        point -> along < 0 ? point : positions[sweep.index(point, along)];
    List<Series> series = new ArrayList<>();
    groups.forEach(
        (name, points) -> {
          points.sort(Comparator.comparingDouble(position));
          double[] x = points.stream().mapToDouble(position).toArray();
          double[] y = points.stream().mapToDouble(point -> results[point]).toArray();
          series.add(
              lines > MAX_LINES || along < 0
                  ? Series.points(name, x, y)
                  : x.length > MAX_MARKS ? Series.line(name, x, y) : Series.markedLine(name, x, y));
        });
    return Chart.of(
        column.title(),
        along < 0 ? Scale.linear("point") : scale(sweep, variations.get(along)),
        column.scale(),
        series);
  }

  private static String name(ParameterGrid sweep, int point, int along) {
    return IntStream.range(0, sweep.variations().size())
        .filter(i -> i != along)
        .mapToObj(i -> name(sweep, sweep.variations().get(i), sweep.index(point, i)))
        .collect(Collectors.joining(", "));
  }

  private static String name(ParameterGrid sweep, Variation variation, int index) {
    String field = variation.field().plainName();
    if (variation.values().get(index) == Json.NULL) {
      return "no " + field;
    }
    if (!variation.isNumeric()) {
      return field
          + ": "
          + variation
              .cell(index)
              .toString()
              .replaceAll("[\"{}\\[\\]]", "")
              .replace(":", " ")
              .replace(",", ", ");
    }
    double value = variation.unit().fromSi(((Number) variation.values().get(index)).doubleValue());
    return (field + ": " + Display.digits(value, 10) + " " + unit(sweep, variation)).strip();
  }

  private static Chart map(ParameterGrid sweep, PlottedColumn column, double[] results) {
    Variation first = sweep.variations().get(0);
    Variation second = sweep.variations().get(1);
    double[] x = typed(first);
    double[] y = typed(second);
    double[][] values = new double[y.length][x.length];
    for (int point = 0; point < results.length; point++) {
      values[ascending(y, point % y.length)][ascending(x, point / y.length)] = results[point];
    }
    return new Chart(
        column.title(),
        spanning(scale(sweep, first), x),
        spanning(scale(sweep, second), y),
        List.of(),
        new HeatMap(column.scale(), values));
  }

  private static int ascending(double[] values, int index) {
    return values[0] > values[1] ? values.length - 1 - index : index;
  }

  private static Scale spanning(Scale scale, double[] values) {
    return scale.between(
        Math.min(values[0], values[values.length - 1]),
        Math.max(values[0], values[values.length - 1]));
  }

  private static double[] typed(Variation variation) {
    return Arrays.stream(variation.numbers()).map(variation.unit()::fromSi).toArray();
  }

  private static String unit(ParameterGrid sweep, Variation variation) {
    return variation.unit().nameOr(variation.field().unit(sweep.units()));
  }

  private static Scale scale(ParameterGrid sweep, Variation variation) {
    String unit = unit(sweep, variation);
    String label = variation.field().plainName() + (unit.isEmpty() ? "" : " (" + unit + ")");
    double[] sorted = Arrays.stream(variation.numbers()).sorted().toArray();
    boolean wide =
        variation.spacing() == Variation.Spacing.LIST
            && sorted[0] > 0
            && sorted[sorted.length - 1] >= 100 * sorted[0];
    return !variation.unit().decibels()
            && (variation.spacing() == Variation.Spacing.LOG
                || (wide && !unit.equalsIgnoreCase("dB")))
        ? Scale.log(label)
        : Scale.linear(label);
  }
}
