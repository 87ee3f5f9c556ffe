package capa.manifold;

/**
 * The set that a descent must stay on. A complex vector is its real parts followed by its imaginary
 * ones.
 */
public interface Manifold {

  /** Projects a vector on the tangent space at a point, in place. This is also the transport. */
  void project(double[] point, double[] vector);

  /** The retraction: moves a vector to the nearest point, in place. */
  void retract(double[] vector);
}
