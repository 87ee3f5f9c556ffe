package capa.events;

import capa.design.Design;
import capa.estimation.Echo;
import capa.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/**
 * A recorded echo and the scenario that it was recorded in.
 *
 * @param design the current that was sent; when absent and the scenario has targets, the scenario's
 *     own design
 */
public record Observation(Scenario scenario, Echo echo, @Nullable Design design) implements Event {
  @Override
  public String id() {
    return scenario.id();
  }
}
