package capa.events;

import capa.quadrature.Plan;
import capa.scenario.Scenario;

/** A checked scenario and its quadrature orders. */
public record GeometryEvent(Scenario scenario, Plan plan, Timings timings) implements Event {
  @Override
  public String id() {
    return scenario.id();
  }
}
