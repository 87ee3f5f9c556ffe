package capa.manifold;

import capa.matrix.RealVectors;
import java.util.Optional;
import java.util.function.DoubleFunction;

/**
 * Backtracking line search, the paper's Algorithm 1. It halves the step until Armijo's condition
 * holds: the objective must fall by a set share of what its directional derivative predicts.
 */
final class Armijo {
  private static final double SUFFICIENT = 1e-4;
  private static final double SHRINK = 0.5;
  private static final int MAX_HALVINGS = 40;

  /** The objective is a logarithm, so a smaller decrease than this is lost in rounding. */
  private static final double ROUNDING = 1e-15;

  private Armijo() {}

  record Step(double size, Iterate to) {}

  /** The accepted step, or nothing if no step lowers the objective. */
  static Optional<Step> search(
      Iterate from, double derivative, double firstSize, DoubleFunction<Iterate> move) {
    double size = firstSize;
    for (int i = 0; i < MAX_HALVINGS && -derivative * size > ROUNDING; i++, size *= SHRINK) {
      Iterate to = move.apply(size);
      if (to.value() <= from.value() + SUFFICIENT * size * derivative) {
        return Optional.of(new Step(size, to));
      }
    }
    return Optional.empty();
  }

  /** The longest step that is worth trying, which is about 45° along the sphere. */
  static double longest(double[] direction) {
    return 1 / Math.sqrt(RealVectors.dot(direction, direction));
  }
}
