package capa.manifold;

import capa.matrix.RealVectors;

/** A point of the manifold, with the objective's value and Riemannian gradient there. */
@SuppressWarnings("ArrayRecordComponent")
public record Iterate(double[] point, double value, double[] gradient) {
  /** The iterate nearest to any non-zero vector. */
  public static Iterate near(Objective objective, double[] vector) {
    return at(objective, vector.clone());
  }

  Iterate moved(Objective objective, double step, double[] direction) {
    return at(objective, Coordinates.CARTESIAN.move(point, step, direction));
  }

  private static Iterate at(Objective objective, double[] point) {
    objective.manifold().retract(point);
    double[] gradient = new double[point.length];
    double value = objective.evaluate(point, gradient);
    objective.manifold().project(point, gradient);
    return new Iterate(point, value, gradient);
  }

  /** The direction of steepest descent. */
  double[] steepestDescent() {
    double[] direction = gradient.clone();
    RealVectors.scale(direction, -1);
    return direction;
  }
}
