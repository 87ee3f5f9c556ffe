package capa.design;

import capa.manifold.Descent;
import capa.manifold.QuasiNewton;
import capa.manifold.StopReason;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.random.Draws;
import capa.scenario.Limits;
import java.util.List;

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
   * New rows start at this relative distance from zero, because their gradient vanishes at zero.
   */
  private static final double PERTURBATION = 0.2;

  /**
   * Raises the rank until the lower bound is within {@code gap} of the value, with at most {@code
   * iterations} at each rank.
   */
  static Relaxation solve(WhitenedProblem problem, double[] start, double gap, int iterations) {
    Draws draws = new Draws(0, Draws.Purpose.STARTS);
    double[] point = start;
    double lowerBound = Double.NEGATIVE_INFINITY;
    while (true) {
      int rows = problem.unpack(point, 0).rows();
      int rank = Math.max(rows, Math.min(problem.rank(), Math.max(FIRST_RANK, 2 * rows)));
      double[] narrow = point;
      double[] widened =
          problem.pack(
              f -> {
                ComplexMatrix factor = problem.unpack(narrow, f).normalised();
                return Stacks.of(List.of(factor, perturbations(factor, rank - rows, draws)));
              });
      Descent descent =
          new Descent(problem.objective(rank), widened, iterations)
              .run(new QuasiNewton(), gap * gap);
      lowerBound = Math.max(lowerBound, Certificate.lowerBound(problem, descent.point()));
      boolean exhausted =
          rank >= problem.rank()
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
