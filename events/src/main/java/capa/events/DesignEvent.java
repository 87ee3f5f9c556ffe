package capa.events;

import capa.design.Design;
import capa.quadrature.Plan;
import capa.scenario.Scenario;

/** The current designed for a scenario, and the name of the kernel that integrated it. */
public record DesignEvent(
    Scenario scenario, Plan plan, String kernel, Design design, Timings timings) implements Event {
  @Override
  public String id() {
    return scenario.id();
  }
}
