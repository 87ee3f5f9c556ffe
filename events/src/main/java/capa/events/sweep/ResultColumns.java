package capa.events.sweep;

import capa.bound.Bound;
import capa.bound.Spread;
import capa.estimation.Estimation;
import capa.events.BoundReport;
import capa.events.DesignReport;
import capa.events.Names;
import capa.events.Printable;
import capa.events.Report;
import capa.scenario.Scenario;
import capa.study.Estimand;
import capa.study.Trial;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The columns of a sweep's table that come from each point's report. */
final class ResultColumns {
  private final Map<String, Function<Report, Optional<?>>> columns = new LinkedHashMap<>();

  /**
   * The columns for so many targets.
   *
   * @param timed whether any point has a timing
   * @param imperfect whether any point has element errors
   */
  ResultColumns(int targetCount, boolean timed, boolean imperfect) {
    columns.put("status", report -> Optional.of(Names.of(report.status())));
    columns.put("trace_m2", report -> crb(report).map(BoundReport::trace));
    columns.put("lower_bound_m2", report -> design(report).map(DesignReport::lowerBound));
    columns.put(
        "percentile95_m2",
        report -> crb(report).map(BoundReport::spread).map(Spread::percentile95));
    columns.put("iterations", report -> design(report).map(DesignReport::iterations));
    columns.put(
        "found", report -> Optional.ofNullable(report.estimation()).map(e -> e.targets().size()));
    columns.put("squared_error_m2", report -> squaredError(report, Estimand.POSITION));
    if (timed) {
      columns.put(
          "velocity_squared_error_m2_s2", report -> squaredError(report, Estimand.VELOCITY));
    }
    columns.put("message", report -> Optional.of(message(report)));
    for (int n = 0; n < targetCount; n++) {
      int target = n;
      for (RootBound bound : RootBound.values()) {
        if (timed || !bound.isOfVelocity()) {
          columns.put(bound.column(n), report -> bounds(report, target).flatMap(bound::of));
        }
      }
    }
    if (imperfect) {
      addBudget();
    }
  }

  /** At a point with no errors the three bounds are equal, and each share is zero. */
  private void addBudget() {
    columns.put(
        "ideal_m2",
        report -> crb(report).map(crb -> Objects.requireNonNullElse(crb.ideal(), crb.trace())));
    columns.put(
        "uncorrected_m2",
        report ->
            crb(report).map(crb -> Objects.requireNonNullElse(crb.uncorrected(), crb.trace())));
    for (String array : List.of("tx", "rx")) {
      for (String kind : List.of("gain", "phase", "position")) {
        columns.put(
            "budget_" + array + "_" + kind + "_m2",
            report -> crb(report).map(crb -> share(crb, array + "." + kind)));
      }
    }
  }

  private static double share(BoundReport crb, String key) {
    Map<String, Double> budget = crb.budget();
    return budget == null ? 0 : budget.getOrDefault(key, 0.0);
  }

  List<String> names() {
    return List.copyOf(columns.keySet());
  }

  /** A report's cells, with "" where there is no value. */
  List<Object> cells(Report report) {
    return columns.values().stream()
        .map(column -> column.apply(report).map(Object.class::cast).orElse(""))
        .toList();
  }

  private static Optional<BoundReport> crb(Report report) {
    return Optional.ofNullable(report.crb());
  }

  private static Optional<DesignReport> design(Report report) {
    return Optional.ofNullable(report.design());
  }

  private static Optional<BoundReport.RootBounds> bounds(Report report, int target) {
    return crb(report).flatMap(crb -> crb.targets().stream().skip(target).findFirst());
  }

  private static Optional<Double> squaredError(Report report, Estimand estimand) {
    BoundReport crb = report.crb();
    Estimation found = report.estimation();
    Scenario scenario = report.scenario();
    return crb == null || found == null || scenario == null
        ? Optional.empty()
        : Trial.of(scenario.scene(), new Bound(crb.matrix(), crb.stateMatrix()), found.targets())
            .error(estimand);
  }

  private static String message(Report report) {
    return Stream.concat(report.errors().stream(), report.warnings().stream())
        .map(Printable::notice)
        .collect(Collectors.joining(" | "));
  }
}
