package capa.cli.figures;

import static capa.events.sweep.FieldPath.with;

import capa.Capa;
import capa.cli.output.ReportPlots;
import capa.events.Json;
import capa.events.Names;
import capa.plots.Chart;
import capa.plots.Figure;
import capa.plots.Scale;
import capa.plots.Series;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Plane;
import capa.scene.PlaneMap;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Where the current sends its energy, and what a wrong aim costs. */
final class AimingFigures {
  private static final double[] ERRORS = Setup.evenly(-0.15, 0.15, 121);

  private AimingFigures() {}

  static Figure beamPattern() {
    List<Chart> charts = new ArrayList<>();
    for (Point target : List.of(Setup.LEFT, Setup.RIGHT)) {
      Plane plane =
          new Plane(
              Axis.X,
              new Interval(target.x() - 2, target.x() + 2),
              201,
              Axis.Z,
              new Interval(3, 7),
              201,
              0);
      PlaneMap pattern =
          Objects.requireNonNull(
              Setup.Designed.of(with(Setup.targets(2), "design.beamPattern", plane))
                  .outcome()
                  .beamPattern());
      charts.add(
          ReportPlots.decibelMap(
              charts.isEmpty() ? "(a) Around target 1" : "(b) Around target 2",
              "gain over the peak (dB)",
              pattern,
              "target",
              List.of(target)));
    }
    return new Figure(2, charts);
  }

  /** The paper's design, aimed beside its first target. */
  static Figure robustness() {
    List<Series> series = new ArrayList<>();
    for (Axis axis : Axis.values()) {
      series.add(
          Series.line(
              "along " + Names.of(axis),
              ERRORS,
              Setup.each(
                  ERRORS,
                  error ->
                      Setup.trace(
                          with(
                              Setup.targets(2),
                              "targets[0].truePosition",
                              Setup.LEFT,
                              "targets[0].position",
                              moved(axis, error))))));
    }
    return Figure.of(
        Chart.of(
            "",
            Scale.linear("error in the assumed position of target 1 (m)"),
            Setup.TRACE,
            series));
  }

  /** Designs for one target, evaluated with the target somewhere else. */
  static Figure uncertainty() {
    Scenario point = with(Setup.targets(1), "design", Map.of());
    Map<String, Scenario> scenarios = new LinkedHashMap<>();
    scenarios.put("point, 1 snapshot", point);
    scenarios.put("point, 2 snapshots", with(point, "design.snapshots", 2));
    scenarios.put(
        "for 5 cm, 2 snapshots",
        with(point, "design.snapshots", 2, "targets[0].positionStd", 0.05));
    scenarios.put(
        "for 5 cm, 4 snapshots",
        with(point, "design.snapshots", 4, "targets[0].positionStd", 0.05));
    Map<Axis, List<Series>> panels =
        new TreeMap<>(Map.of(Axis.X, new ArrayList<>(), Axis.Y, new ArrayList<>()));
    scenarios.forEach(
        (name, scenario) -> {
          Setup.Designed designed = Setup.Designed.of(scenario);
          panels.forEach(
              (axis, series) ->
                  series.add(
                      Series.line(
                          name,
                          ERRORS,
                          Setup.each(ERRORS, error -> traceAt(designed, moved(axis, error))))));
        });
    double[] all =
        panels.values().stream()
            .flatMap(List::stream)
            .flatMapToDouble(series -> Arrays.stream(series.y()))
            .sorted()
            .toArray();
    List<Chart> charts = new ArrayList<>();
    panels.forEach(
        (axis, series) ->
            charts.add(
                Chart.of(
                    (charts.isEmpty() ? "(a)" : "(b)") + " Along " + Names.of(axis),
                    Scale.linear("the target's offset from the aim (m)"),
                    Setup.TRACE.between(all[0] / 2, 2 * all[all.length - 1]),
                    series)));
    return new Figure(2, charts);
  }

  private static double traceAt(Setup.Designed designed, Point truth) {
    Scenario judged = with(designed.scenario(), "targets[0].truePosition", truth);
    // Removing the covariance skips the sampling of the spread, which this figure does not show.
    return Capa.evaluate(
            with(judged, "targets[0].positionCovariance", Json.NULL),
            Capa.plan(judged),
            designed.design())
        .bound()
        .trace();
  }

  private static Point moved(Axis axis, double by) {
    return Setup.LEFT.with(axis, Setup.LEFT.along(axis) + by);
  }
}
