package capa.events.sweep;

import capa.events.Events;
import capa.events.Json;
import capa.events.Report;
import capa.events.ScenarioReader;
import capa.events.Submission;
import capa.events.TreeWriter;
import capa.scenario.EstimationOptions;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every combination of some fields' values in one scenario. The last field changes fastest. */
public final class ParameterGrid {
  private static final Set<String> TYPING_ERRORS =
      Set.of(
          "unknown-field",
          "wrong-type",
          "unknown-unit",
          "ambiguous-unit",
          "ambiguous-number",
          "mixed-units");

  private final byte[] scenario;
  private final List<Variation> variations;
  private final Units units;
  private final int targetCount;
  private final ResultColumns results;

  /**
   * Rejects a field or a unit that was mistyped. A value that is merely impossible only marks its
   * own row.
   *
   * @param source the scenario as the user wrote it
   */
  public ParameterGrid(Scenario scenario, @Nullable Object source, List<Variation> variations) {
    this.scenario = BaseTree.of(scenario, source);
    units = scenario.scene().units();
    targetCount =
        Math.min(
            Limits.TARGETS,
            variations.stream()
                .filter(v -> v.field().toString().equals("targets"))
                .flatMap(v -> v.values().stream())
                .mapToInt(value -> value instanceof List<?> list ? Math.max(1, list.size()) : 1)
                .max()
                .orElse(scenario.scene().targets().size()));
    this.variations = variations;
    boolean timed =
        scenario.scene().timing() != null
            || fields().stream().anyMatch(f -> f.startsWith("timing"));
    boolean imperfect =
        scenario.scene().hasErrors() || variations.stream().anyMatch(ParameterGrid::setsErrors);
    results = new ResultColumns(targetCount, timed, imperfect);
    if (variations.stream().mapToDouble(Variation::size).reduce(1, (a, b) -> a * b)
        > Variation.MAX_POINTS) {
      throw new RejectedException(
          new Notice(
              "too-large", "--vary", "a sweep takes at most " + Variation.MAX_POINTS + " points"));
    }
    if (fields().stream().distinct().count() < variations.size()) {
      throw new RejectedException(new Notice("duplicate-field", "--vary", "names a field twice"));
    }
    if (fields().containsAll(List.of("snr", "noise"))) {
      throw new RejectedException(
          new Notice("conflict", "--vary", "takes snr or noise, since one sets the other"));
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

  /**
   * The sweep that a user asked for. It gives the bound alone unless {@code estimate} is true, or
   * an estimation option is set or varied.
   *
   * @param variations each as FIELD=VALUES
   */
  public static ParameterGrid of(Submission given, List<String> variations, boolean estimate) {
    Scenario scenario = given.orThrow();
    List<Variation> parsed = variations.stream().map(Variation::parse).toList();
    boolean boundAlone =
        !estimate
            && scenario.estimation().equals(EstimationOptions.DEFAULT)
            && parsed.stream().noneMatch(v -> v.field().toString().startsWith("estimation"));
    return new ParameterGrid(
        boundAlone
            ? scenario.withEstimation(
                scenario.estimation().withSearch(EstimationOptions.Search.NONE))
            : scenario,
        given.source(),
        parsed);
  }

  public List<Variation> variations() {
    return variations;
  }

  public Units units() {
    return units;
  }

  /** The most targets that a point has. */
  public int targetCount() {
    return targetCount;
  }

  public int size() {
    return variations.stream().mapToInt(Variation::size).reduce(1, (a, b) -> a * b);
  }

  /** A definition that identifies this sweep among all others. */
  public Object definition() {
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

  public List<String> columns() {
    return Stream.of(List.of("point"), fields(), results.names()).flatMap(List::stream).toList();
  }

  /** Which value of a variation a point has. */
  public int index(int point, int variation) {
    int rest = point;
    for (int i = variations.size() - 1; i > variation; i--) {
      rest /= variations.get(i).size();
    }
    return rest % variations.get(variation).size();
  }

  /** Each point has its own id, which spreads the points over Kafka's partitions. */
  public Submission submission(int point) {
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
  public List<Object> row(int point, Report report) {
    List<Object> row = new ArrayList<>(List.of(point));
    for (int i = 0; i < variations.size(); i++) {
      row.add(variations.get(i).cell(index(point, i)));
    }
    row.addAll(results.cells(report));
    return row;
  }

  private static boolean setsErrors(Variation variation) {
    return variation.field().toString().matches("[tr]x\\.errors.*")
        || variation.written().stream()
            .anyMatch(value -> value instanceof Map<?, ?> array && array.containsKey("errors"));
  }

  private List<String> fields() {
    return variations.stream().map(variation -> variation.field().toString()).toList();
  }

  private Object tree(int point) {
    Object tree = Json.parse(scenario);
    for (int i = 0; i < variations.size(); i++) {
      variations.get(i).field().set(tree, variations.get(i).setting(index(point, i)));
    }
    return tree;
  }
}
