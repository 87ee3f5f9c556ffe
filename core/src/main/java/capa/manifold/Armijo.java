package capa.manifold;

import capa.matrix.RealVectors;
import java.util.Optional;
import java.util.function.DoubleFunction;

/**
 * The paper's Algorithm 1: halve the step until the objective falls by a share of what its slope
 * promises.
 */
final class Armijo {
  private static final double SUFFICIENT = 1e-4;
  private static final double SHRINK = 0.5;
  private static final int MAX_HALVINGS = 40;

  /** A logarithm cannot be seen to fall by less. */
  private static final double ROUNDING = 1e-15;

  private Armijo() {}

  record Step(double size, Iterate to) {}

  /** The accepted step; empty if no step lowers the objective. */
  static Optional<Step> search(
      Iterate from, double slope, double firstSize, DoubleFunction<Iterate> move) {
    double size = firstSize;
    for (int i = 0; i < MAX_HALVINGS && -slope * size > ROUNDING; i++, size *= SHRINK) {
      Iterate to = move.apply(size);
      if (to.value() <= from.value() + SUFFICIENT * size * slope) {
        return Optional.of(new Step(size, to));
      }
    }
    return Optional.empty();
  }

  /** The longest step worth trying: about 45° along the sphere. */
  static double longest(double[] direction) {
    return 1 / Math.sqrt(RealVectors.dot(direction, direction));
  }
}
