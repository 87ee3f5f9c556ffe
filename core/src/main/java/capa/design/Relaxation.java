package capa.design;

import capa.manifold.Descent;
import capa.manifold.Objective;
import capa.manifold.QuasiNewton;
import capa.manifold.StopReason;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.random.Draws;
import capa.scenario.Limits;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The semidefinite relaxation, solved in the factored form W = UᴴU (Burer and Monteiro,
 * Mathematical Programming 95, 2003). With enough rows in U the descent reaches the convex optimum,
 * and the certificate shows when it has.
 *
 * @param lowerBound the logarithm of the highest lower bound that was found
 */
record Relaxation(Descent descent, double lowerBound) {
  private static final int FIRST_RANK = 3;

  /**
   * For a lower bound, the rank grows only while a point has at most this many complex entries,
   * since a descent keeps about 30 points. The bound from a lower rank is still certified, but may
   * be looser.
   */
  private static final int MAX_ENTRIES = 1 << 18;

  /**
   * New rows start at this relative distance from zero, because their gradient vanishes at zero.
   */
  private static final double PERTURBATION = 0.2;

  /**
   * Raises the rank until the lower bound is within {@code gap} of the value, with at most {@code
   * iterations} at each rank.
   */
  static Relaxation solve(WhitenedProblem problem, double[] start, double gap, int iterations) {
    return solve(
        problem, problem.objectives(), problem.rank() * problem.slots(), start, gap, iterations);
  }

  /** The same for the lower bound alone, within a limit on memory. */
  static Relaxation forLowerBound(
      WhitenedProblem problem,
      IntFunction<Objective> objectives,
      double[] start,
      double gap,
      int iterations) {
    int affordable = MAX_ENTRIES / (problem.rank() * problem.frequencyCount());
    return solve(
        problem,
        objectives,
        Math.min(problem.rank() * problem.slots(), affordable),
        start,
        gap,
        iterations);
  }

  private static Relaxation solve(
      WhitenedProblem problem,
      IntFunction<Objective> objectives,
      int maxRank,
      double[] start,
      double gap,
      int iterations) {
    Draws draws = new Draws(0, Draws.Purpose.STARTS);
    double[] point = start;
    double lowerBound = Double.NEGATIVE_INFINITY;
    while (true) {
      int rows = problem.unpack(point, 0).rows();
      // Each slot of a pulse has the same number of rows.
      int slots = problem.slots();
      int rank = Math.max(rows, Math.min(maxRank, Math.max(FIRST_RANK, 2 * rows)) / slots * slots);
      double[] narrow = point;
      double[] widened =
          problem.pack(
              f -> {
                ComplexMatrix factor = problem.unpack(narrow, f).normalised();
                return Stacks.of(List.of(factor, perturbations(factor, rank - rows, draws)));
              });
      Descent descent =
          new Descent(objectives.apply(rank), widened, iterations)
              .run(new QuasiNewton(), gap * gap);
      lowerBound = Math.max(lowerBound, Certificate.lowerBound(problem, descent.point()));
      boolean exhausted =
          rank + slots > maxRank
              || rank >= 2 * Limits.SNAPSHOTS
              || descent.stopReason() == StopReason.MAX_ITERATIONS;
      if (!(descent.value() - lowerBound > gap) || exhausted) {
        return new Relaxation(descent, lowerBound);
      }
      point = descent.point();
    }
  }

  /**
   * Random rows that are small beside the factor in every coordinate. Each column has its own
   * scale, since the targets' shares of the power can differ greatly.
   */
  private static ComplexMatrix perturbations(ComplexMatrix factor, int rows, Draws draws) {
    double[] energies = factor.columnEnergies();
    ComplexMatrix result = new ComplexMatrix(rows, energies.length);
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < energies.length; column++) {
        result.set(
            row,
            column,
            draws
                .gaussian()
                .times(
                    PERTURBATION * Math.sqrt((energies[column] + 1e-4 / energies.length) / rows)));
      }
    }
    return result;
  }
}
