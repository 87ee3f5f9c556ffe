package capa.manifold;

import capa.matrix.RealVectors;
import capa.scenario.DesignOptions;
import java.util.Optional;

/**
 * The Riemannian conjugate gradient method with Armijo steps, which is the paper's Algorithm 2
 * (SMGD).
 */
public final class ConjugateGradient implements Stepper {
  /**
   * Powell's restart test: conjugacy is lost once successive gradients are this far from
   * orthogonal.
   */
  private static final double RESTART = 0.5;

  private static final double FIRST_STEP = 0.1;
  private static final double MAX_GROWTH = 10;

  private final DesignOptions.Direction rule;
  private double[] direction = new double[0];
  private double[] previousGradient = new double[0];
  private double stepSize = FIRST_STEP;

  public ConjugateGradient(DesignOptions.Direction rule) {
    this.rule = rule;
  }

  @Override
  public Optional<Iterate> step(Objective objective, Iterate from) {
    double[] next = from.steepestDescent();
    if (direction.length > 0) {
      objective.manifold().project(from.point(), direction);
      RealVectors.addScaled(next, momentum(from.gradient()), direction);
    }
    direction = RealVectors.dot(next, from.gradient()) < 0 ? next : from.steepestDescent();
    previousGradient = from.gradient();
    Optional<Armijo.Step> step =
        Armijo.search(
            from,
            RealVectors.dot(from.gradient(), direction),
            firstGuess(objective, from),
            size -> from.moved(objective, size, direction));
    step.ifPresent(taken -> stepSize = taken.size());
    return step.map(Armijo.Step::to);
  }

  private double momentum(double[] gradient) {
    double now = RealVectors.dot(gradient, gradient);
    double before = RealVectors.dot(previousGradient, previousGradient);
    // The new gradient is tangent, so the old one needs no transport in this product.
    double overlap = RealVectors.dot(gradient, previousGradient);
    return switch (rule) {
      case FLETCHER_REEVES -> Math.abs(overlap) > RESTART * now ? 0 : now / before;
      case POLAK_RIBIERE -> Math.max(0, (now - overlap) / before);
      case PLAIN -> 0;
    };
  }

  /**
   * Estimates the minimising step by the secant method, from a probe at the last step size.
   * Conjugate directions need nearly exact steps.
   */
  private double firstGuess(Objective objective, Iterate from) {
    double longest = Armijo.longest(direction);
    double probeSize = Math.min(stepSize, longest);
    Iterate probe = from.moved(objective, probeSize, direction);
    if (!Double.isFinite(probe.value())) {
      return probeSize / 2;
    }
    double derivative = RealVectors.dot(from.gradient(), direction);
    double rise = RealVectors.dot(probe.gradient(), direction) - derivative;
    double growth =
        rise > 0
            ? Math.min(MAX_GROWTH, -derivative / rise)
            : probe.value() < from.value() ? MAX_GROWTH : 0.5;
    return Math.min(longest, probeSize * growth);
  }
}
