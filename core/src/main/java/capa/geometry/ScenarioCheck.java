package capa.geometry;

import capa.matrix.ComplexMatrix;
import capa.scenario.Anchor;
import capa.scenario.DesignOptions;
import capa.scenario.Limits;
import capa.scenario.Scenario;
import java.util.List;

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

  /** Throws {@link RejectedException} unless a design that came with an echo gives a current. */
  public static void requireCurrent(
      Scenario scenario, List<Anchor> anchors, ComplexMatrix weights) {
    Findings findings = new Findings();
    if (anchors.isEmpty()) {
      findings.require(
          scenario.design().method() == DesignOptions.Method.RANDOM
              && scenario.snapshots() == weights.rows(),
          "wrong-count",
          "design.anchors",
          "may be empty only for a scenario whose design.method is random, with the same snapshots");
    } else {
      new CurrentCheck(findings, weights.rows())
          .beams("design", anchors, weights.entries(), Limits.TARGETS);
    }
    findings.throwIfAny();
  }
}
