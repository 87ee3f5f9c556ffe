package capa.cli.study;

import capa.bound.Bound;
import capa.bound.Spread;
import capa.cli.output.Display;
import capa.estimation.Estimate;
import capa.estimation.Estimation;
import capa.events.BoundReport;
import capa.events.DesignReport;
import capa.events.Events;
import capa.events.Json;
import capa.events.Names;
import capa.events.Report;
import capa.events.ScenarioReader;
import capa.events.ScenarioWriter;
import capa.events.Submission;
import capa.events.TreeWriter;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.study.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every combination of some fields' values in one scenario. The last field changes fastest. */
final class ParameterGrid {
  static final List<String> RESULTS =
      List.of(
          "status",
          "trace_m2",
          "lower_bound_m2",
          "percentile95_m2",
          "iterations",
          "found",
          "squared_error_m2",
          "message");

  private static final Set<String> TYPING_ERRORS =
      Set.of("unknown-field", "wrong-type", "unknown-unit", "ambiguous-unit", "ambiguous-number");

  private final byte[] scenario;
  private final List<Variation> variations;

  /** Rejects what was mistyped. A value that is merely impossible only marks its row. */
  ParameterGrid(Scenario scenario, List<Variation> variations) {
    this.scenario = ScenarioWriter.write(scenario);
    this.variations = variations;
    if (variations.stream().mapToDouble(Variation::size).reduce(1, (a, b) -> a * b)
        > Variation.MAX_POINTS) {
      throw new RejectedException(
          new Notice(
              "too-large", "--vary", "a sweep takes at most " + Variation.MAX_POINTS + " points"));
    }
    if (fields().stream().distinct().count() < variations.size()) {
      throw new RejectedException(new Notice("duplicate-field", "--vary", "names a field twice"));
    }
    for (Variation variation : variations) {
      for (Object value : variation.written()) {
        Object tree = tree(0);
        variation.field().set(tree, value);
        List<Notice> errors =
            ScenarioReader.fromTree(tree).errors().stream()
                .filter(error -> TYPING_ERRORS.contains(error.code()))
                .toList();
        if (!errors.isEmpty()) {
          throw new RejectedException(errors);
        }
      }
    }
  }

  List<Variation> variations() {
    return variations;
  }

  int size() {
    return variations.stream().mapToInt(Variation::size).reduce(1, (a, b) -> a * b);
  }

  /** What tells this sweep from any other. */
  Object definition() {
    return TreeWriter.object(
        "version",
        Events.VERSION,
        "scenario",
        Json.parse(scenario),
        "fields",
        fields(),
        "values",
        variations.stream().map(v -> List.of(v.written(), v.size(), v.spacing())).toList());
  }

  List<String> columns() {
    return Stream.of(List.of("point"), fields(), RESULTS).flatMap(List::stream).toList();
  }

  /** Which value of a variation a point has. */
  int index(int point, int variation) {
    int rest = point;
    for (int i = variations.size() - 1; i > variation; i--) {
      rest /= variations.get(i).size();
    }
    return rest % variations.get(variation).size();
  }

  /** Each point has its own id, which spreads the points over Kafka's partitions. */
  Submission submission(int point) {
    try {
      Submission read = ScenarioReader.fromTree(tree(point));
      return read.scenario() == null
          ? read
          : Submission.of(
              read.orThrow()
                  .withId(
                      "sweep-"
                          + HexFormat.of().toHexDigits(Arrays.hashCode(scenario))
                          + "-"
                          + point));
    } catch (RejectedException e) {
      return new Submission("sweep-" + point, null, e.errors(), false);
    }
  }

  /**
   * A point's cells, with "" where there is no value. No timing is among them, so that every run
   * gives the same file.
   */
  List<Object> row(int point, Report report) {
    List<Object> row = new ArrayList<>(List.of(point));
    for (int i = 0; i < variations.size(); i++) {
      row.add(variations.get(i).cell(index(point, i)));
    }
    Optional<BoundReport> crb = Optional.ofNullable(report.crb());
    Optional<DesignReport> design = Optional.ofNullable(report.design());
    Optional<List<Estimate>> estimates =
        Optional.ofNullable(report.estimation()).map(Estimation::targets);
    row.add(Names.of(report.status()));
    Stream.of(
            crb.map(BoundReport::trace),
            design.map(DesignReport::lowerBound),
            crb.map(BoundReport::spread).map(Spread::percentile95),
            design.map(DesignReport::iterations),
            estimates.map(List::size),
            estimates.flatMap(found -> crb.flatMap(bound -> trial(bound, found).error())))
        .forEach(value -> row.add(value.isPresent() ? value.get() : ""));
    row.add(
        Stream.concat(report.errors().stream(), report.warnings().stream())
            .map(Display::notice)
            .collect(Collectors.joining(" | ")));
    return row;
  }

  private static Trial trial(BoundReport crb, List<Estimate> found) {
    return Trial.of(
        crb.targets().stream().map(BoundReport.RootBounds::position).toList(),
        new Bound(crb.matrix()),
        found);
  }

  private List<String> fields() {
    return variations.stream().map(variation -> variation.field().toString()).toList();
  }

  private Object tree(int point) {
    Object tree = Json.parse(scenario);
    for (int i = 0; i < variations.size(); i++) {
      variations.get(i).field().set(tree, variations.get(i).values().get(index(point, i)));
    }
    return tree;
  }
}
