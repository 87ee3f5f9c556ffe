package capa.cli.figures;

import static capa.events.sweep.FieldPath.with;

import capa.cli.output.Display;
import capa.cli.output.ReportPlots;
import capa.events.Names;
import capa.plots.Chart;
import capa.plots.Figure;
import capa.plots.HeatMap;
import capa.plots.Scale;
import capa.plots.Series;
import capa.scenario.Limits;
import capa.scene.ArrayKind;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The bound against the scene's parameters. */
final class BoundFigures {
  private BoundFigures() {}

  /** One target anywhere in the plane y = 0. */
  static Figure plane() {
    Interval across = new Interval(-7, 7);
    Interval out = new Interval(0.1, 9);
    double[] x = ReportPlots.samples(across, 141);
    double[][] traces =
        Arrays.stream(ReportPlots.samples(out, 90))
            .mapToObj(z -> Setup.each(x, at -> Setup.trace(Setup.at(List.of(new Point(at, 0, z))))))
            .toArray(double[][]::new);
    return Figure.of(
        new Chart(
            "One target in the plane y = 0",
            ReportPlots.scale(Axis.X, across),
            ReportPlots.scale(Axis.Z, out),
            List.of(),
            new HeatMap(Setup.TRACE, traces)));
  }

  static Figure power() {
    double[] powers = Setup.each(Setup.evenly(-2, 0, 9), exponent -> Math.pow(10, exponent));
    List<Series> series = new ArrayList<>();
    for (int gigahertz : new int[] {28, 60}) {
      for (int count : new int[] {1, 2, 4}) {
        series.add(
            Series.markedLine(
                Display.counted(count, "target") + ", " + gigahertz + " GHz",
                powers,
                Setup.each(
                    powers,
                    power ->
                        Setup.trace(
                            with(
                                Setup.targets(count),
                                "frequency",
                                gigahertz * 1e9,
                                "power",
                                power)))));
      }
    }
    return Figure.of(Chart.of("", Scale.log("transmit power (A²)"), Setup.TRACE, series));
  }

  static Figure frequency() {
    double[] gigahertz = Setup.evenly(12, 60, 13);
    List<Series> series = new ArrayList<>();
    for (int count : new int[] {1, 2}) {
      for (ArrayKind array : ArrayKind.values()) {
        series.add(
            Series.markedLine(
                Display.counted(count, "target") + ", " + Names.of(array) + " array",
                gigahertz,
                Setup.each(
                    gigahertz,
                    frequency ->
                        Setup.trace(
                            with(
                                Setup.targets(count),
                                "frequency",
                                frequency * 1e9,
                                "array",
                                array)))));
      }
    }
    return Figure.of(Chart.of("", Scale.linear("carrier frequency (GHz)"), Setup.TRACE, series));
  }

  static Figure snapshots() {
    double[] counts = Setup.evenly(1, Limits.SNAPSHOTS, Limits.SNAPSHOTS);
    List<Series> series = new ArrayList<>();
    for (int targets : new int[] {1, 2, 4}) {
      series.add(
          Series.markedLine(
              Display.counted(targets, "target"),
              counts,
              Setup.each(
                  counts,
                  count ->
                      Setup.trace(
                          with(Setup.targets(targets), "design", Map.of("snapshots", count))))));
    }
    return Figure.of(
        Chart.of("", Scale.linear("snapshots sharing the power"), Setup.TRACE, series));
  }
}
