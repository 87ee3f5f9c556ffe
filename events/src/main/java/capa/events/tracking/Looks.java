package capa.events.tracking;

import capa.events.Report;
import capa.scenario.EstimationOptions;
import capa.scenario.Look;
import java.util.Optional;

/** How a loop's looks appear among the reports. */
public final class Looks {
  private Looks() {}

  /** The correlation id of a look, which identifies even a report that holds nothing but errors. */
  public static String mark(Look look) {
    return "look/" + look.run() + "/" + look.number();
  }

  /** The look that a successful report belongs to, if any. */
  public static Optional<Look> of(Report report) {
    return Optional.ofNullable(report.scenario()).map(scenario -> scenario.tracking().look());
  }

  /** Whether a report holds the estimates of a search of the whole field of view. */
  public static boolean isSearch(Report report) {
    return report.estimation() != null
        && report.estimation().search() == EstimationOptions.Search.BLIND;
  }
}
