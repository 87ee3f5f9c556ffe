package capa.design;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.random.Draws;
import capa.scene.Complex;

/** Starting points for a descent. */
final class Starts {
  private final Problem problem;
  private final int snapshots;
  private final Draws draws;

  /**
   * For each column of the first sample, the unit current that lights it most, times its target's
   * amplitude.
   */
  private final ComplexMatrix beams;

  Starts(Problem problem, int snapshots, long seed) {
    this.problem = problem;
    this.snapshots = snapshots;
    draws = new Draws(seed, Draws.Purpose.STARTS);
    ComplexMatrix delivered = problem.delivered();
    double[] gains = delivered.columnEnergies();
    ComplexMatrix gram = problem.receiveGrams().get(0);
    beams = delivered.adjoint();
    for (int column = 0; column < gains.length; column++) {
      int value = column - column % Frame.ROWS;
      // An isolated target's trace is c / (gain · power), and the sum of those is least with power
      // ∝ √(c / gain).
      double amplitude =
          Math.sqrt(Math.sqrt(isolatedTrace(gram, value % gram.rows()) / gains[value]));
      double scale = gains[column] > 0 ? amplitude / Math.sqrt(gains[column]) : 0;
      beams.setBlock(column, 0, beams.block(column, 1, 0, problem.rank()).times(scale));
    }
  }

  /** The power split that is best for isolated targets, with fresh phases. */
  double[] balanced() {
    ComplexMatrix mixture = new ComplexMatrix(snapshots, beams.rows());
    for (int snapshot = 0; snapshot < snapshots; snapshot++) {
      for (int column = 0; column < beams.rows(); column++) {
        boolean value = column % Frame.ROWS == 0;
        // The first snapshot looks straight at each target; later ones tilt, to make the transmit
        // angle observable.
        if (value || snapshot > 0) {
          mixture.set(snapshot, column, draws.phase().times(snapshot == 0 ? 1 : 0.3));
        }
      }
    }
    return Problem.pack(mixture.times(beams));
  }

  /** A point drawn evenly from the sphere, as in the paper. */
  double[] random() {
    return Problem.pack(draws.gaussians(snapshots, problem.rank()));
  }

  /**
   * A point with the part that lights some targets turned by fresh phases: a hop to a neighbouring
   * minimum.
   */
  double[] near(double[] point, double share) {
    ComplexMatrix coordinates = problem.unpack(point);
    ComplexMatrix mixture = new ComplexMatrix(snapshots, beams.rows());
    ComplexMatrix overlaps = coordinates.times(beams.adjoint());
    for (int value = 0; value < beams.rows(); value += Frame.ROWS) {
      if (draws.uniform() < share) {
        Complex change =
            draws
                .phase()
                .minus(new Complex(1, 0))
                .times(1 / beams.block(value, 1, 0, problem.rank()).normSquared());
        for (int snapshot = 0; snapshot < snapshots; snapshot++) {
          mixture.set(snapshot, value, overlaps.get(snapshot, value).times(change));
        }
      }
    }
    return Problem.pack(coordinates.plus(1, mixture.times(beams)));
  }

  private static double isolatedTrace(ComplexMatrix gram, int value) {
    double sum = 0;
    for (int slope = value + 1; slope < value + Frame.ROWS; slope++) {
      sum += 1 / gram.get(slope, slope).re();
    }
    return sum;
  }
}
