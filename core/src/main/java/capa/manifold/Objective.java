package capa.manifold;

/** A smooth function to minimise. */
@FunctionalInterface
public interface Objective {
  /**
   * The value at a point, or infinity where there is none. Overwrites {@code gradient} with the
   * Euclidean gradient.
   */
  double evaluate(double[] point, double[] gradient);

  /** The manifold on which the function is minimised. */
  default Manifold manifold() {
    return Spheres.ONE;
  }

  /** The coordinates in which the objective is most nearly quadratic. */
  default Coordinates coordinates() {
    return Coordinates.CARTESIAN;
  }
}
