package capa.design;

import capa.manifold.Descent;
import capa.manifold.Objective;
import capa.manifold.QuasiNewton;
import capa.matrix.ComplexMatrix;
import capa.random.Draws;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The paper's benchmark: the relaxation, and then the best of 100 Gaussian draws with its solution
 * as their covariance.
 */
final class Sdr {
  private static final int RANDOMISATIONS = 100;
  private static final double GAP = 1e-5;

  /** With a finish, this many of the best draws get it. */
  private static final int FINISHED = 8;

  private Sdr() {}

  static Solution solve(Problem problem, Scenario scenario) {
    DesignOptions options = scenario.design();
    int snapshots = scenario.snapshots();
    Relaxation relaxation =
        Relaxation.solve(
            problem, new Starts(problem, 1, 0).balanced(), GAP, options.maxIterations());
    ComplexMatrix factor = problem.unpack(relaxation.descent().point());
    Objective objective = problem.objective(snapshots);
    Draws draws = new Draws(scenario.seed(), Draws.Purpose.RANDOMISATION);
    List<Descent> candidates = new ArrayList<>();
    for (int i = 0; i < RANDOMISATIONS; i++) {
      candidates.add(
          new Descent(
              objective,
              Problem.pack(draws.gaussians(snapshots, factor.rows()).times(factor)),
              options.maxIterations()));
    }
    Comparator<Descent> lowestFirst = Comparator.comparingDouble(Descent::value);
    candidates.sort(lowestFirst);
    if (options.finish() == DesignOptions.Finish.QUASI_NEWTON) {
      candidates
          .subList(0, FINISHED)
          .forEach(candidate -> candidate.run(new QuasiNewton(), Smgd.TOLERANCE));
    }
    return new Solution(
        Collections.min(candidates, lowestFirst), RANDOMISATIONS, relaxation.floor());
  }
}
