package capa.design;

import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.random.Draws;
import capa.scene.Complex;
import java.util.List;
import java.util.stream.IntStream;

/** Starting points for a descent. Their beams aim at the middle of each path. */
final class Starts {

  /**
   * The amplitude of a starting point's other beams, relative to the focused beams of its first
   * snapshot.
   */
  private static final double DIFFERENCE_AMPLITUDE = 0.3;

  private final WhitenedProblem problem;
  private final List<WhitenedProblem.Channel> channels;
  private final int snapshots;
  private final int stride;
  private final Draws draws;

  /**
   * At each frequency and for each column, the matched current of unit power, times the amplitude
   * that its target is given.
   */
  private final List<ComplexMatrix> beams;

  Starts(WhitenedProblem problem, int snapshots, long seed) {
    this.problem = problem;
    this.snapshots = snapshots;
    stride = problem.parameters().rows();
    draws = new Draws(seed, Draws.Purpose.STARTS);
    channels = problem.channels().stream().map(WhitenedProblem.Channel::atMiddle).toList();
    List<double[]> allGains =
        channels.stream().map(channel -> channel.delivered().columnEnergies()).toList();
    double[] traces =
        IntStream.range(0, problem.targetCount())
            .mapToDouble(n -> isolatedTrace(allGains, stride * n))
            .toArray();
    beams = new RecomputedList<>(allGains.size(), f -> beams(f, allGains.get(f), traces));
  }

  private ComplexMatrix beams(int frequency, double[] gains, double[] traces) {
    ComplexMatrix rows = channels.get(frequency).delivered().adjoint();
    for (int column = 0; column < gains.length; column++) {
      // An isolated target's trace is c / (gain · power), and the sum of those is least with
      // power ∝ √(c / gain).
      double amplitude =
          Math.sqrt(
              Math.sqrt(traces[column / stride % traces.length] / gains[column - column % stride]));
      // A velocity's rows add no beam to those of the position.
      double scale =
          gains[column] > 0 && column % stride <= problem.parameters().firstRate()
              ? amplitude / Math.sqrt(gains[column])
              : 0;
      for (int i = column * rows.columns(); i < (column + 1) * rows.columns(); i++) {
        rows.re()[i] *= scale;
        rows.im()[i] *= scale;
      }
    }
    return rows;
  }

  /** A point with the split of power that is best for isolated targets, and new random phases. */
  double[] balanced() {
    return problem.pack(f -> balanced(beams.get(f)));
  }

  private ComplexMatrix balanced(ComplexMatrix rows) {
    ComplexMatrix mixture = new ComplexMatrix(snapshots, rows.rows());
    for (int snapshot = 0; snapshot < snapshots; snapshot++) {
      for (int column = 0; column < rows.rows(); column++) {
        boolean focused = snapshot == 0 && column % stride == 0;
        // The first snapshot is focused on each target. Later ones add difference beams, which make
        // the transmit angle observable. Frequencies that share a gain can do the same.
        if (focused || snapshot > 0 || problem.parameters().isCoherent()) {
          mixture.set(snapshot, column, draws.phase().times(focused ? 1 : DIFFERENCE_AMPLITUDE));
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
   * One step of basin hopping: the beams of a random share of the targets get new random phases.
   */
  double[] hop(double[] point, double share) {
    return problem.pack(f -> hop(problem.unpack(point, f), beams.get(f), share));
  }

  private ComplexMatrix hop(ComplexMatrix coordinates, ComplexMatrix rows, double share) {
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
   * A rough trace for one isolated target at unit gain. The information from the transmitter and
   * the delay counts only in a coherent band, or where the receiver gives none.
   */
  private double isolatedTrace(List<double[]> gains, int value) {
    double sum = 0;
    for (int derivative = value + 1;
        derivative <= value + problem.parameters().coordinates();
        derivative++) {
      double received = 0;
      double sent = 0;
      for (int f = 0; f < gains.size(); f++) {
        ComplexMatrix gram = channels.get(f).receiveGrams().get(0);
        received += gram.get(derivative, derivative).re();
        sent += gram.get(value, value).re() * gains.get(f)[derivative] / gains.get(f)[value];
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
