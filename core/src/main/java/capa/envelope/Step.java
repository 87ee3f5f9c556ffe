package capa.envelope;

import capa.matrix.Cholesky;
import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Gauss-Newton equations for a fit's envelopes and positions. The unknowns are real: the two
 * parts of every term, and then each body's move along each of its steps.
 *
 * <p>An envelope whose phase slopes looks just like a move. The position is therefore defined as
 * that at which the envelope has no such part, and a stiff penalty holds it there.
 */
final class Step {
  private static final double STIFFNESS = 100;

  /** The mean square expected of a term, which only matters where neighbours' envelopes overlap. */
  private static final double TERM_VARIANCE = 0.1;

  /** In widths: the equations hold within about half a beam. */
  private static final double LONGEST_MOVE = 0.8;

  /** Keeps a move that the echo cannot tell from making the equations singular. */
  private static final double MIN_DAMPING = 1e-10;

  final GroupFit fit;

  /** What the fit explains, less the penalties. */
  final double merit;

  private final double[][] matrix;
  private final double[] pull;
  private final double[] values;
  private final int firstMove;
  private final int axes;

  /** For noise of this variance. */
  Step(GroupFit fit, double level) {
    this.fit = fit;
    axes = fit.setting.free().size();
    Columns columns = new Columns(fit);
    firstMove = 2 * columns.terms;
    matrix = columns.real(columns.reduced);
    pull = columns.realPull();
    values = new double[firstMove];
    double[][] gram = columns.real(columns.gram);
    double penalty = 0;
    int at = 0;
    for (int n = 0; n < fit.bodies.size(); n++) {
      Body body = fit.bodies.get(n);
      int from = at;
      for (int term : Columns.terms(body, fit.setting.samples().coherent())) {
        values[at++] = body.envelope().re()[term];
        values[at++] = body.envelope().im()[term];
      }
      for (int u = from; u < at; u++) {
        penalty += penalise(u, new double[] {1}, level / TERM_VARIANCE);
      }
      for (int move = firstMove + n * axes; move < firstMove + (n + 1) * axes; move++) {
        double energy = gram[move][move];
        penalty +=
            energy > 0
                ? penalise(from, Arrays.copyOfRange(gram[move], from, at), STIFFNESS / energy)
                : 0;
      }
    }
    merit = fit.explained - penalty;
  }

  /**
   * Adds the weighted square of a sum of the unknowns from {@code from} on, and gives its value.
   */
  private double penalise(int from, double[] factors, double weight) {
    double sum = RealVectors.dot(factors, Arrays.copyOfRange(values, from, from + factors.length));
    for (int u = 0; u < factors.length; u++) {
      pull[from + u] -= weight * sum * factors[u];
      for (int v = 0; v < factors.length; v++) {
        matrix[from + u][from + v] += weight * factors[u] * factors[v];
      }
    }
    return weight * sum * sum;
  }

  /** The bodies after a step, and the merit that it should gain. */
  record Trial(List<Body> bodies, double promise) {}

  /** With Marquardt's damping of the moves; empty if the equations are singular. */
  Optional<Trial> take(double damping, boolean moving) {
    int size = moving ? pull.length : firstMove;
    double[] right = Arrays.copyOf(pull, size);
    return factor(damping, size)
        .map(solver -> solver.solve(right))
        .map(change -> trial(change, right));
  }

  private @Nullable Trial trial(double[] change, double[] right) {
    double promise = RealVectors.dot(change, right);
    double longest = Arrays.stream(change, firstMove, change.length).map(Math::abs).max().orElse(0);
    double share = Math.min(1, LONGEST_MOVE / longest);
    List<Body> bodies = new ArrayList<>();
    int at = 0;
    int move = firstMove;
    for (int n = 0; n < fit.bodies.size(); n++) {
      Body body = fit.bodies.get(n);
      ComplexMatrix envelope = body.envelope().times(1);
      for (int term : Columns.terms(body, fit.setting.samples().coherent())) {
        envelope.re()[term] += share * change[at++];
        envelope.im()[term] += share * change[at++];
      }
      Point position = body.position();
      for (Point step : fit.moments.functions.get(n).steps()) {
        position =
            move < change.length ? position.plus(step.times(share * change[move++])) : position;
      }
      bodies.add(body.with(position, envelope));
    }
    return Double.isFinite(promise) ? new Trial(bodies, promise) : null;
  }

  private Optional<Cholesky> factor(double damping, int size) {
    double[][] damped = new double[size][];
    for (int u = 0; u < size; u++) {
      damped[u] = Arrays.copyOf(matrix[u], size);
      damped[u][u] +=
          damped[u][u] * (MIN_DAMPING + (u < firstMove ? 0 : damping)) + Double.MIN_NORMAL;
    }
    return Cholesky.of(damped);
  }

  /** A body's covariance along its steps, for noise of unit variance; empty if it has none. */
  Optional<double[][]> spread(int body) {
    int from = firstMove + body * axes;
    return factor(0, pull.length)
        .map(
            solver ->
                IntStream.range(from, from + axes)
                    .mapToObj(
                        move -> {
                          double[] half = new double[pull.length];
                          half[move] = 0.5;
                          return Arrays.copyOfRange(solver.solve(half), from, from + axes);
                        })
                    .toArray(double[][]::new));
  }
}
