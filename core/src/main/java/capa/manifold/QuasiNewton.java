package capa.manifold;

import capa.matrix.RealVectors;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;

/**
 * Limited-memory BFGS steps (Nocedal and Wright, Algorithm 7.4), retracted to the manifold. The
 * starting matrix is a diagonal that is learnt on the way (Gilbert and Lemaréchal, Mathematical
 * Programming 45, 1989).
 */
public final class QuasiNewton implements Stepper {
  private static final int MEMORY = 10;

  /**
   * In polar coordinates, the first inverse Hessian is this many times larger for arcs than for
   * magnitudes.
   */
  private static final double ARC_SCALE = 50;

  private static final double FIRST_SCALE = 0.1;

  private final Deque<CurvaturePair> changes = new ArrayDeque<>();
  private double[] diagonal = new double[0];

  @SuppressWarnings("ArrayRecordComponent")
  private record CurvaturePair(double[] point, double[] gradient, double curvature) {}

  @Override
  public Optional<Iterate> step(Objective objective, Iterate from) {
    Coordinates coordinates = objective.coordinates();
    double[] gradient = coordinates.components(from.point(), from.gradient());
    if (diagonal.length == 0) {
      diagonal = new double[gradient.length];
      Arrays.fill(diagonal, FIRST_SCALE);
      if (coordinates == Coordinates.POLAR) {
        Arrays.fill(diagonal, diagonal.length / 2, diagonal.length, ARC_SCALE * FIRST_SCALE);
      }
    }
    double[] direction = direction(gradient);
    Optional<Armijo.Step> step =
        Armijo.search(
            from,
            RealVectors.dot(gradient, direction),
            Math.min(1, Armijo.longest(direction)),
            size -> Iterate.near(objective, coordinates.move(from.point(), size, direction)));
    if (step.isEmpty() && !changes.isEmpty()) {
      changes.clear();
      return step(objective, from);
    }
    step.ifPresent(
        taken -> {
          double[] change = coordinates.components(taken.to().point(), taken.to().gradient());
          RealVectors.addScaled(change, -1, gradient);
          RealVectors.scale(direction, taken.size());
          remember(direction, change);
        });
    return step.map(Armijo.Step::to);
  }

  private double[] direction(double[] gradient) {
    double[] direction = gradient.clone();
    RealVectors.scale(direction, -1);
    double[] shares = new double[changes.size()];
    int i = 0;
    for (CurvaturePair change : changes) {
      shares[i] = RealVectors.dot(change.point, direction) / change.curvature;
      RealVectors.addScaled(direction, -shares[i++], change.gradient);
    }
    for (int c = 0; c < direction.length; c++) {
      direction[c] *= diagonal[c];
    }
    for (var oldestFirst = changes.descendingIterator(); oldestFirst.hasNext(); ) {
      CurvaturePair change = oldestFirst.next();
      RealVectors.addScaled(
          direction,
          shares[--i] - RealVectors.dot(change.gradient, direction) / change.curvature,
          change.point);
    }
    return direction;
  }

  private void remember(double[] step, double[] change) {
    double curvature = RealVectors.dot(step, change);
    if (!(curvature > 0)) {
      // The curvature is negative here. The line search only shortens steps, so the next one is
      // lengthened.
      changes.clear();
      RealVectors.scale(diagonal, 4);
      return;
    }
    changes.addFirst(new CurvaturePair(step, change, curvature));
    if (changes.size() > MEMORY) {
      changes.removeLast();
    }
    double[] scaled = new double[step.length];
    RealVectors.multiply(diagonal, change, scaled);
    double scale = RealVectors.dot(scaled, change) / curvature;
    for (int c = 0; c < step.length; c++) {
      diagonal[c] = 1 / diagonal[c];
    }
    RealVectors.multiply(diagonal, step, scaled);
    double perLength = 1 / RealVectors.dot(scaled, step);
    double perCurvature = 1 / curvature;
    for (int c = 0; c < step.length; c++) {
      double across = 1 - scaled[c] * step[c] * perLength;
      diagonal[c] =
          1 / (scale * diagonal[c] * Math.max(1e-3, across) + change[c] * change[c] * perCurvature);
    }
  }
}
