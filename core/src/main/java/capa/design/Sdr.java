package capa.design;

import capa.manifold.Descent;
import capa.manifold.Objective;
import capa.matrix.ComplexMatrix;
import capa.random.Draws;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import capa.scene.Complex;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Semidefinite relaxation with Gaussian randomisation, which is the paper's benchmark. It solves
 * the relaxation, draws 100 Gaussian currents whose covariance is the solution, and keeps the best.
 */
final class Sdr {
  private static final int RANDOMISATIONS = 100;
  private static final double GAP = 1e-5;

  private static final double COARSE_TOLERANCE = 1e-4;

  /**
   * Limits how many of the best draws get the quasi-Newton finish: their number times the targets,
   * snapshots and frequencies is at most this.
   */
  private static final int FINISHED_TARGETS = 400;

  private Sdr() {}

  static Solution solve(WhitenedProblem problem, Scenario scenario) {
    DesignOptions options = scenario.design();
    int snapshots = scenario.snapshots();
    Relaxation relaxation =
        Relaxation.solve(
            problem,
            new Starts(problem, problem.slots(), 0).balanced(),
            GAP,
            options.maxIterations());
    List<ComplexMatrix> factors =
        IntStream.range(0, problem.frequencyCount())
            .mapToObj(f -> problem.unpack(relaxation.descent().point(), f))
            .toList();
    Objective objective = problem.objective(snapshots);
    Draws draws = new Draws(scenario.seed(), Draws.Purpose.RANDOMISATION);
    List<Descent> candidates = new ArrayList<>();
    for (int i = 0; i < RANDOMISATIONS; i++) {
      candidates.add(
          new Descent(
              objective,
              problem.pack(
                  f ->
                      mixture(draws, snapshots, factors.get(f).rows(), problem.slots())
                          .times(factors.get(f))),
              options.maxIterations()));
    }
    Comparator<Descent> lowestFirst = Comparator.comparingDouble(Descent::value);
    if (options.finish() == DesignOptions.Finish.QUASI_NEWTON) {
      // The best draw is often not in the best basin, so a small scene finishes them all.
      candidates.stream()
          .sorted(lowestFirst)
          .limit(
              Math.max(1, FINISHED_TARGETS / (snapshots * problem.targetCount() * factors.size())))
          .toList()
          .forEach(candidate -> candidate.resume(COARSE_TOLERANCE));
      Collections.min(candidates, lowestFirst).resume(problem.tolerance());
    }
    return new Solution(
        Collections.min(candidates, lowestFirst), RANDOMISATIONS, relaxation.lowerBound());
  }

  /** Gaussian weights with which each snapshot mixes the factor's rows that belong to its slot. */
  private static ComplexMatrix mixture(Draws draws, int snapshots, int rows, int slots) {
    ComplexMatrix mixture = draws.gaussians(snapshots, rows);
    for (int snapshot = 0; snapshot < snapshots; snapshot++) {
      for (int row = 0; row < rows; row++) {
        if (row % slots != snapshot % slots) {
          mixture.set(snapshot, row, new Complex(0, 0));
        }
      }
    }
    return mixture;
  }
}
