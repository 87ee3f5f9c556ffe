package capa.cli.track;

import capa.cli.output.Display;
import capa.events.TreeWriter;
import capa.study.TrackingScore;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A loop's score as a table's row, and as JSON. */
final class ScoreView {
  static final List<String> HEADINGS =
      List.of(
          "followed",
          "lost",
          "swapped",
          "RMSE",
          "worst",
          "mean NEES",
          "velocity RMSE",
          "velocity NEES");

  private ScoreView() {}

  /** The values under {@link #HEADINGS}. */
  static List<String> cells(TrackingScore score) {
    List<String> counts =
        List.of(
            String.format(Locale.ROOT, "%.1f %%", 100 * score.followed()),
            "" + score.losses(),
            "" + score.swaps());
    List<String> errors =
        score
            .errors()
            .map(
                e ->
                    List.of(
                        Display.measure(e.rms(), "m"),
                        Display.measure(e.worst(), "m"),
                        Display.digits(e.nees(), 3),
                        Display.measure(e.velocityRms(), "m/s"),
                        Display.digits(e.velocityNees(), 3)))
            .orElse(List.of("-", "-", "-", "-", "-"));
    return Stream.concat(counts.stream(), errors.stream()).toList();
  }

  static Map<String, Object> tree(TrackingScore score) {
    Map<String, Object> tree =
        TreeWriter.object(
            "followed", score.followed(), "lost", score.losses(), "swapped", score.swaps());
    score
        .errors()
        .ifPresent(
            e ->
                tree.putAll(
                    TreeWriter.object(
                        "rmse",
                        e.rms(),
                        "worst",
                        e.worst(),
                        "nees",
                        e.nees(),
                        "velocityRmse",
                        e.velocityRms(),
                        "velocityNees",
                        e.velocityNees())));
    return tree;
  }
}
