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
 * The semidefinite relaxation, solved in factored form W = UᴴU (Burer and Monteiro): with enough
 * rows in U, the descent reaches the convex optimum, and the certificate shows when it has.
 *
 * @param floor the logarithm of the best floor met
 */
record Relaxation(Descent descent, double floor) {
  private static final int FIRST_RANK = 3;

  /** How far new rows start from zero, where their gradient vanishes. */
  private static final double NUDGE = 0.2;

  /**
   * Solves until the floor is within {@code gap} of the value, or {@code iterations} are spent at
   * each rank.
   */
  static Relaxation solve(WhitenedProblem problem, double[] start, double gap, int iterations) {
    Draws draws = new Draws(0, Draws.Purpose.STARTS);
    double[] point = start;
    double floor = Double.NEGATIVE_INFINITY;
    while (true) {
      int rows = problem.unpack(point, 0).rows();
      int rank = Math.max(rows, Math.min(problem.rank(), Math.max(FIRST_RANK, 2 * rows)));
      double[] narrow = point;
      double[] widened =
          problem.pack(
              f -> {
                ComplexMatrix factor = problem.unpack(narrow, f).normalised();
                return Stacks.of(List.of(factor, scattered(factor, rank - rows, draws)));
              });
      Descent descent =
          new Descent(problem.objective(rank), widened, iterations)
              .run(new QuasiNewton(), gap * gap);
      floor = Math.max(floor, Certificate.floor(problem, descent.point()));
      boolean exhausted =
          rank >= problem.rank()
              || rank >= 2 * Limits.SNAPSHOTS
              || descent.stopReason() == StopReason.MAX_ITERATIONS;
      if (!(descent.value() - floor > gap) || exhausted) {
        return new Relaxation(descent, floor);
      }
      point = descent.point();
    }
  }

  /**
   * Random rows that are small in each coordinate beside the factor's, as the targets' shares can
   * differ greatly.
   */
  private static ComplexMatrix scattered(ComplexMatrix factor, int rows, Draws draws) {
    double[] energies = factor.columnEnergies();
    ComplexMatrix result = new ComplexMatrix(rows, energies.length);
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < energies.length; column++) {
        result.set(
            row,
            column,
            draws
                .gaussian()
                .times(NUDGE * Math.sqrt((energies[column] + 1e-4 / energies.length) / rows)));
      }
    }
    return result;
  }
}
