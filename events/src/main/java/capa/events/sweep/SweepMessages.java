package capa.events.sweep;

import capa.events.Events;
import capa.events.Field;
import capa.events.ScenarioReader;
import capa.events.Submission;
import capa.events.TreeWriter;
import capa.scenario.EstimationOptions;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A sweep as programs ask for it, and the heading that comes before its rows. */
public final class SweepMessages {
  private SweepMessages() {}

  /** Reads {@code scenario}, {@code vary} and {@code estimate}, or rejects them. */
  public static ParameterGrid read(Object tree) {
    Field root = Field.root(tree).only("scenario", "vary", "estimate");
    Field scenario = root.require("scenario");
    List<String> variations =
        root.require("vary").items("a list of FIELD=VALUES").stream().map(Field::text).toList();
    Field estimate = root.get("estimate");
    if (estimate.isPresent() && !(estimate.value() instanceof Boolean)) {
      estimate.expected("true or false");
    }
    if (root.errors().isEmpty() && variations.isEmpty()) {
      root.get("vary").reject("missing-field", "must name a field and its values");
    }
    if (!root.errors().isEmpty()) {
      throw new RejectedException(root.errors());
    }
    Submission given = ScenarioReader.fromTree(scenario.value());
    boolean estimating = estimate.value().equals(true);
    if (estimating && given.orThrow().estimation().search() == EstimationOptions.Search.NONE) {
      throw new RejectedException(
          new Notice("conflict", "estimate", "conflicts with estimation.search: none"));
    }
    try {
      return ParameterGrid.of(given, variations, estimating);
    } catch (RejectedException e) {
      throw new RejectedException(
          e.errors().stream()
              .map(n -> n.field().equals("--vary") ? new Notice(n.code(), "vary", n.message()) : n)
              .toList());
    }
  }

  /** The columns, and for each varied field what a plot's axis needs. */
  public static Map<String, Object> heading(ParameterGrid sweep) {
    return TreeWriter.object(
        "version", Events.VERSION,
        "points", sweep.size(),
        "columns", sweep.columns(),
        "axes", sweep.variations().stream().map(variation -> axis(sweep, variation)).toList());
  }

  private static Map<String, Object> axis(ParameterGrid sweep, Variation variation) {
    boolean numeric = variation.isNumeric();
    TypedUnit unit = variation.unit();
    return TreeWriter.object(
        "field",
        variation.field().toString(),
        "name",
        variation.field().plainName(),
        "unit",
        numeric ? unit.nameOr(variation.field().unit(sweep.units())) : "",
        "values",
        numeric
            ? variation.values().stream().map(v -> unit.fromSi(((Number) v).doubleValue())).toList()
            : IntStream.range(0, variation.size())
                .mapToObj(i -> variation.cell(i).toString())
                .toList());
  }
}
