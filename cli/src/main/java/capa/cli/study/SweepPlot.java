package capa.cli.study;

import capa.cli.output.Display;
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

/** Draws a sweep's traces: as lines, as a map over two ranges, or else as points. */
final class SweepPlot {
  private static final int MOST_LINES = 8;
  private static final Scale TRACE = Scale.log("trace of the bound (m²)");

  private SweepPlot() {}

  /** The traces are by point, with NaN where there is none. */
  static Figure of(ParameterGrid sweep, double[] traces) {
    List<Variation> variations = sweep.variations();
    int along =
        IntStream.range(0, variations.size())
            .filter(i -> variations.get(i).isNumeric())
            .boxed()
            .max(Comparator.comparing(i -> variations.get(i).size()))
            .orElse(-1);
    int lines = along < 0 ? traces.length : traces.length / variations.get(along).size();
    if (lines > MOST_LINES
        && variations.size() == 2
        && variations.stream().noneMatch(v -> v.spacing() == Variation.Spacing.LIST)) {
      return map(variations.get(0), variations.get(1), traces);
    }
    double[] positions = along < 0 ? new double[0] : variations.get(along).numbers();
    Map<String, List<Integer>> groups = new LinkedHashMap<>();
    for (int point = 0; point < traces.length; point++) {
      groups
          .computeIfAbsent(
              lines > MOST_LINES ? "" : name(sweep, point, along), name -> new ArrayList<>())
          .add(point);
    }
    ToDoubleFunction<Integer> position =
        point -> along < 0 ? point : positions[sweep.index(point, along)];
    List<Series> series = new ArrayList<>();
    groups.forEach(
        (name, points) -> {
          points.sort(Comparator.comparingDouble(position));
          double[] x = points.stream().mapToDouble(position).toArray();
          double[] y = points.stream().mapToDouble(point -> traces[point]).toArray();
          series.add(
              lines > MOST_LINES || along < 0
                  ? Series.points(name, x, y)
                  : Series.markedLine(name, x, y));
        });
    return Figure.of(
        Chart.of(
            "", along < 0 ? Scale.linear("point") : scale(variations.get(along)), TRACE, series));
  }

  private static String name(ParameterGrid sweep, int point, int along) {
    return IntStream.range(0, sweep.variations().size())
        .filter(i -> i != along)
        .mapToObj(
            i -> {
              Variation variation = sweep.variations().get(i);
              Object value = variation.cell(sweep.index(point, i));
              return variation.field()
                  + " = "
                  + (value instanceof Double number ? Display.digits(number, 12) : value);
            })
        .collect(Collectors.joining(", "));
  }

  private static Figure map(Variation first, Variation second, double[] traces) {
    double[] x = first.numbers();
    double[] y = second.numbers();
    double[][] values = new double[y.length][x.length];
    for (int point = 0; point < traces.length; point++) {
      values[ascending(y, point % y.length)][ascending(x, point / y.length)] = traces[point];
    }
    return Figure.of(
        new Chart(
            "", spanning(first, x), spanning(second, y), List.of(), new HeatMap(TRACE, values)));
  }

  private static int ascending(double[] values, int index) {
    return values[0] > values[1] ? values.length - 1 - index : index;
  }

  private static Scale spanning(Variation variation, double[] values) {
    return scale(variation)
        .between(
            Math.min(values[0], values[values.length - 1]),
            Math.max(values[0], values[values.length - 1]));
  }

  private static Scale scale(Variation variation) {
    String unit = variation.field().unit();
    String label = variation.field() + (unit.isEmpty() ? "" : " (" + unit + ")");
    double[] sorted = Arrays.stream(variation.numbers()).sorted().toArray();
    boolean wide =
        variation.spacing() == Variation.Spacing.LIST
            && sorted[0] > 0
            && sorted[sorted.length - 1] >= 100 * sorted[0];
    return wide || variation.spacing() == Variation.Spacing.LOG
        ? Scale.log(label)
        : Scale.linear(label);
  }
}
