package capa.manifold;

/**
 * The unit sphere in a real space; a complex vector is its real parts followed by its imaginary
 * ones.
 */
public final class Sphere {
  private Sphere() {}

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Adds a multiple of {@code from} to {@code to}. */
  static void addScaled(double[] to, double factor, double[] from) {
    for (int i = 0; i < to.length; i++) {
      to[i] += factor * from[i];
    }
  }

  static void scale(double[] vector, double factor) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] *= factor;
    }
  }

  /** Projects a vector on the tangent space at a point, in place. This is also the transport. */
  static void project(double[] point, double[] vector) {
    addScaled(vector, -dot(point, vector), point);
  }

  /** The retraction: the point of the sphere nearest to point + step · direction. */
  static double[] retract(double[] point, double step, double[] direction) {
    double[] moved = point.clone();
    addScaled(moved, step, direction);
    scale(moved, 1 / Math.sqrt(dot(moved, moved)));
    return moved;
  }
}
