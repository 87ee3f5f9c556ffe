package capa.events;

import capa.integration.Integrals;
import capa.quadrature.Plan;
import capa.scenario.Scenario;

/** The factors of a scenario's B-matrices. */
public record IntegralsEvent(Scenario scenario, Plan plan, Integrals integrals, Timings timings)
    implements Event {
  @Override
  public String id() {
    return scenario.id();
  }
}
