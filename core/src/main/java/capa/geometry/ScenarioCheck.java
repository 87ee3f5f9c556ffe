package capa.geometry;

import capa.scenario.Scenario;

/**
 * Finds every value that makes a scenario impossible, so that the user can mend them all at once.
 */
public final class ScenarioCheck {
  private ScenarioCheck() {}

  /** Throws {@link RejectedException} unless the scenario can be computed. */
  public static void require(Scenario scenario, boolean needsTargets) {
    Findings findings = new Findings();
    new SceneCheck(scenario.scene(), findings).run(needsTargets);
    new OptionsCheck(scenario, findings).run();
    findings.throwIfAny();
  }
}
