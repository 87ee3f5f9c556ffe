package capa.design;

import capa.bound.CramerRao;
import capa.integration.Factors;
import capa.manifold.Descent;
import capa.matrix.Whitening;
import capa.model.Physics;
import capa.scenario.Anchor;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import capa.scene.Scene;
import java.util.List;
import java.util.function.IntFunction;

/** Finds the best weights in a basis, by the method that a scenario asks for. */
record Optimiser(Scenario scenario, Physics physics, List<Anchor> anchors, List<Factors> factors) {

  /**
   * With uncertain positions the lower bound is only a reference, so it is computed to this rough
   * relative gap.
   */
  private static final double LOWER_BOUND_GAP = 1e-3;

  /** Whitening matrices with more entries than this, 32 MiB, are not kept during the descent. */
  private static final long MAX_KEPT_ENTRIES = 1 << 21;

  private static final int LOWER_BOUND_ITERATIONS = 100;

  OptimisedWeights run() {
    Scene scene = scenario.scene();

    IntFunction<Whitening> whiten =
        f -> Whitening.of(factors.get(f).basisGram(), Whitening.INDEPENDENT);
    long entries = (long) factors.size() * factors.get(0).basisGram().re().length;
    List<Whitening> whitenings =
        entries > MAX_KEPT_ENTRIES
            ? new RecomputedList<>(factors.size(), whiten)
            : physics.perFrequency(whiten::apply);
    WhitenedProblem problem =
        WhitenedProblem.nominal(scenario, physics, anchors, factors, whitenings);
    if (scene.hasSpread()) {
      UncertainDesign design = UncertainDesign.of(scenario, physics, anchors);
      WhitenedProblem nominal = problem.compressed();
      double lowerBound =
          Relaxation.solve(
                  nominal,
                  new Starts(nominal, Math.max(2, nominal.slots()), 0).balanced(),
                  LOWER_BOUND_GAP,
                  LOWER_BOUND_ITERATIONS)
              .lowerBound();
      return new OptimisedWeights(
          design.weights(), design.history(), design.stopReason(), design.starts(), lowerBound);
    }
    Solution solution =
        scenario.design().method() == DesignOptions.Method.SDR
            ? Sdr.solve(problem, scenario)
            : new Smgd(problem, scenario)
                .solve(
                    WarmStarts.coordinates(scenario, physics, anchors, problem, whitenings)
                        .or(() -> CoarseBand.start(problem, scenario))
                        .orElse(null));
    Descent descent = solution.descent();
    if (!Double.isFinite(descent.value())) {
      throw CramerRao.singular(scene, scene.positions(), factors.get(0).receiveGram());
    }
    return new OptimisedWeights(
        physics.perFrequency(f -> problem.weights(descent.point(), f, whitenings.get(f))),
        descent.history(),
        descent.stopReason(),
        solution.starts(),
        solution.lowerBound());
  }
}
