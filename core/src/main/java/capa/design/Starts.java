package capa.design;

import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.random.Draws;
import capa.scene.Complex;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Starting points for a descent. */
final class Starts {

  /** The amplitude of a start's further beams, beside those of its first snapshot. */
  private static final double TILT = 0.3;

  private final WhitenedProblem problem;
  private final int snapshots;
  private final int stride;
  private final Draws draws;

  /**
   * At each frequency and for each column, the unit current that lights it most, times its target's
   * amplitude.
   */
  private final List<ComplexMatrix> beams = new ArrayList<>();

  Starts(WhitenedProblem problem, int snapshots, long seed) {
    this.problem = problem;
    this.snapshots = snapshots;
    stride = problem.parameters().rows();
    draws = new Draws(seed, Draws.Purpose.STARTS);
    List<double[]> allGains =
        problem.channels().stream().map(channel -> channel.delivered().columnEnergies()).toList();
    double[] traces =
        IntStream.range(0, problem.targetCount())
            .mapToDouble(n -> isolatedTrace(allGains, stride * n))
            .toArray();
    for (double[] gains : allGains) {
      ComplexMatrix rows = problem.channels().get(beams.size()).delivered().adjoint();
      for (int column = 0; column < gains.length; column++) {
        // An isolated target's trace is c / (gain · power), and the sum of those is least with
        // power ∝ √(c / gain).
        double amplitude =
            Math.sqrt(
                Math.sqrt(
                    traces[column / stride % traces.length] / gains[column - column % stride]));
        double scale = gains[column] > 0 ? amplitude / Math.sqrt(gains[column]) : 0;
        rows.setBlock(column, 0, rows.block(column, 1, 0, problem.rank()).times(scale));
      }
      beams.add(rows);
    }
  }

  /** The power split that is best for isolated targets, with fresh phases. */
  double[] balanced() {
    return problem.pack(f -> balanced(beams.get(f)));
  }

  private ComplexMatrix balanced(ComplexMatrix rows) {
    ComplexMatrix mixture = new ComplexMatrix(snapshots, rows.rows());
    for (int snapshot = 0; snapshot < snapshots; snapshot++) {
      for (int column = 0; column < rows.rows(); column++) {
        boolean straight = snapshot == 0 && column % stride == 0;
        // The first snapshot looks straight at each target. Later ones tilt, to make the transmit
        // angle observable; so can frequencies that share a gain.
        if (straight || snapshot > 0 || problem.parameters().isCoherent()) {
          mixture.set(snapshot, column, draws.phase().times(straight ? 1 : TILT));
        }
      }
    }
    return mixture.times(rows);
  }

  /** A point drawn evenly from the sphere, as in the paper. */
  double[] random() {
    return problem.pack(f -> draws.gaussians(snapshots, problem.rank()));
  }

  /**
   * A point with the part that lights some targets turned by fresh phases: a hop to a neighbouring
   * minimum.
   */
  double[] near(double[] point, double share) {
    return problem.pack(f -> near(problem.unpack(point, f), beams.get(f), share));
  }

  private ComplexMatrix near(ComplexMatrix coordinates, ComplexMatrix rows, double share) {
    ComplexMatrix mixture = new ComplexMatrix(snapshots, rows.rows());
    ComplexMatrix overlaps = coordinates.times(rows.adjoint());
    for (int value = 0; value < rows.rows(); value += stride) {
      if (draws.uniform() < share) {
        Complex change =
            draws
                .phase()
                .minus(new Complex(1, 0))
                .times(1 / rows.block(value, 1, 0, problem.rank()).normSquared());
        for (int snapshot = 0; snapshot < snapshots; snapshot++) {
          mixture.set(snapshot, value, overlaps.get(snapshot, value).times(change));
        }
      }
    }
    return coordinates.plus(1, mixture.times(rows));
  }

  /**
   * Roughly one target's trace for a unit of gain. What the transmitter and the delay tell counts
   * in a coherent band, or where the receiver tells nothing.
   */
  private double isolatedTrace(List<double[]> gains, int value) {
    double sum = 0;
    for (int slope = value + 1; slope <= value + problem.parameters().coordinates(); slope++) {
      double received = 0;
      double sent = 0;
      for (int f = 0; f < gains.size(); f++) {
        ComplexMatrix gram = problem.channels().get(f).receiveGrams().get(0);
        received += gram.get(slope, slope).re();
        sent += gram.get(value, value).re() * gains.get(f)[slope] / gains.get(f)[value];
      }
      sum +=
          1
              / (problem.parameters().isCoherent()
                      || received < Whitening.INDEPENDENT * Whitening.INDEPENDENT * sent
                  ? received + sent
                  : received);
    }
    return sum;
  }
}
