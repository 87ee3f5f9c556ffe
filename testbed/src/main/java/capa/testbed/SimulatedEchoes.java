package capa.testbed;

import capa.design.Design;
import capa.events.DesignReport;
import capa.events.Observation;
import capa.events.Report;
import capa.scenario.Scenario;
import capa.study.Simulator;
import java.util.Optional;

/** The observations with which a simulated world answers a loop's looks. */
public final class SimulatedEchoes {
  private SimulatedEchoes() {}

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
