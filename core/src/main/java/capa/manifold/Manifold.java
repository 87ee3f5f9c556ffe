package capa.manifold;

/**
 * The set that a descent must stay on. A complex vector is stored as its real parts followed by its
 * imaginary parts.
 */
public interface Manifold {

  /**
   * Projects a vector onto the tangent space at a point, in place. This also serves as the vector
   * transport.
   */
  void project(double[] point, double[] vector);

  /** The retraction: moves a vector to the nearest point, in place. */
  void retract(double[] vector);
}
