package capa.manifold;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/** Limited-memory BFGS steps (Nocedal and Wright, Algorithm 7.4), projected on the sphere. */
public final class QuasiNewton implements Stepper {
  private static final int MEMORY = 16;
  private static final double FIRST_SCALE = 0.1;

  private final Deque<Change> changes = new ArrayDeque<>();
  private double scale = FIRST_SCALE;

  @SuppressWarnings("ArrayRecordComponent")
  private record Change(double[] point, double[] gradient, double curvature) {}

  @Override
  public Optional<Iterate> step(Objective objective, Iterate from) {
    double[] direction = direction(from);
    Optional<Iterate> next =
        Armijo.search(objective, from, direction, Math.min(1, Armijo.longest(direction)))
            .map(Armijo.Step::to);
    if (next.isEmpty() && !changes.isEmpty()) {
      changes.clear();
      return step(objective, from);
    }
    next.ifPresent(to -> remember(from, to));
    return next;
  }

  private double[] direction(Iterate from) {
    double[] direction = from.downhill();
    double[] shares = new double[changes.size()];
    int i = 0;
    for (Change change : changes) {
      shares[i] = Sphere.dot(change.point, direction) / change.curvature;
      Sphere.addScaled(direction, -shares[i++], change.gradient);
    }
    Sphere.scale(direction, scale);
    for (var oldestFirst = changes.descendingIterator(); oldestFirst.hasNext(); ) {
      Change change = oldestFirst.next();
      Sphere.addScaled(
          direction,
          shares[--i] - Sphere.dot(change.gradient, direction) / change.curvature,
          change.point);
    }
    Sphere.project(from.point(), direction);
    return direction;
  }

  private void remember(Iterate from, Iterate to) {
    double[] point = to.point().clone();
    Sphere.addScaled(point, -1, from.point());
    double[] gradient = to.gradient().clone();
    Sphere.addScaled(gradient, -1, from.gradient());
    double curvature = Sphere.dot(point, gradient);
    if (curvature > 0) {
      scale = curvature / Sphere.dot(gradient, gradient);
      changes.addFirst(new Change(point, gradient, curvature));
      if (changes.size() > MEMORY) {
        changes.removeLast();
      }
    } else {
      // The objective bends down here, and Armijo only shortens steps, so lengthen the next one.
      changes.clear();
      scale *= 4;
    }
  }
}
