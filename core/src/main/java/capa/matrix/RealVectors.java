package capa.matrix;

import capa.parallel.Vectors;

/** Arithmetic on plain arrays. */
public final class RealVectors {
  /**
   * A dot product keeps this many partial sums, so that no addition waits for the one before it.
   */
  static final int LANES = 8;

  /** A shorter dot product does not repay the call of a vector kernel. */
  private static final int LONG = 96;

  private RealVectors() {}

  /** The dot product, with the same bits on vectors as without. */
  public static double dot(double[] a, double[] b) {
    int end = a.length / LANES * LANES;
    double sum = end >= LONG && Vectors.useFor(end) ? VectorDot.sum(a, b, end) : sum(a, b, end);
    for (int i = end; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** The scalar twin of {@link VectorDot#sum}. */
  static double sum(double[] a, double[] b, int end) {
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
    double sum4 = 0;
    double sum5 = 0;
    double sum6 = 0;
    double sum7 = 0;
    for (int i = 0; i < end; i += LANES) {
      sum0 += a[i] * b[i];
      sum1 += a[i + 1] * b[i + 1];
      sum2 += a[i + 2] * b[i + 2];
      sum3 += a[i + 3] * b[i + 3];
      sum4 += a[i + 4] * b[i + 4];
      sum5 += a[i + 5] * b[i + 5];
      sum6 += a[i + 6] * b[i + 6];
      sum7 += a[i + 7] * b[i + 7];
    }
    return ((sum0 + sum1) + (sum2 + sum3)) + ((sum4 + sum5) + (sum6 + sum7));
  }

  /** Adds a multiple of {@code from} to {@code to}. */
  public static void addScaled(double[] to, double factor, double[] from) {
    for (int i = 0; i < to.length; i++) {
      to[i] += factor * from[i];
    }
  }

  /** Overwrites {@code to} with the products of the entries. */
  public static void multiply(double[] a, double[] b, double[] to) {
    for (int i = 0; i < to.length; i++) {
      to[i] = a[i] * b[i];
    }
  }

  public static void scale(double[] vector, double factor) {
    for (int i = 0; i < vector.length; i++) {
      vector[i] *= factor;
    }
  }
}
