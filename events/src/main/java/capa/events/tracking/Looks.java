package capa.events.tracking;

import capa.design.Design;
import capa.events.DesignReport;
import capa.events.Observation;
import capa.events.Report;
import capa.scenario.EstimationOptions;
import capa.scenario.Look;
import capa.scenario.Scenario;
import capa.simulation.Simulator;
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

  /** The simulated echo for a report that holds a design to transmit; empty for any other. */
  public static Optional<Observation> answer(Report report, Simulator world) {
    Scenario scenario = report.scenario();
    DesignReport sent = report.design();
    if (scenario == null || sent == null || report.estimation() != null) {
      return Optional.empty();
    }
    return answer(scenario, sent, world);
  }

  /** The simulated echo of a look's design; empty once the world has ended. */
  public static Optional<Observation> answer(
      Scenario scenario, DesignReport sent, Simulator world) {
    Design design = sent.toDesign();
    return world
        .answer(scenario, design)
        .map(answer -> new Observation(answer.scenario(), answer.echo(), design));
  }
}
