package capa.matrix;

import capa.parallel.Vectors;

/**
 * Single-precision operations on rows, for use before and after a {@link ColumnFft}. {@link
 * VectorFloatRows} gives the same bits.
 */
public final class FloatRows {
  private FloatRows() {}

  /**
   * Overwrites a row with the product of two others and a complex number. Each of a and b holds its
   * real parts and then its imaginary parts.
   */
  public static void multiply(
      float[][] a, float[][] b, float cos, float sin, float[] re, float[] im) {
    int done =
        Vectors.useFor(4L * re.length) ? VectorFloatRows.multiply(a, b, cos, sin, re, im) : 0;
    for (int j = done; j < re.length; j++) {
      float productRe = a[0][j] * b[0][j] - a[1][j] * b[1][j];
      float productIm = a[0][j] * b[1][j] + a[1][j] * b[0][j];
      re[j] = productRe * cos - productIm * sin;
      im[j] = productRe * sin + productIm * cos;
    }
  }

  /**
   * Multiplies each sum by {@code kept} and adds a squared magnitude to it. Returns the highest
   * sum.
   */
  public static float addPower(float[] re, float[] im, float kept, float[] sums) {
    int done = Vectors.useFor(2L * re.length) ? VectorFloatRows.whole(re) : 0;
    float highest = done > 0 ? VectorFloatRows.addPower(re, im, kept, sums) : 0;
    for (int j = done; j < sums.length; j++) {
      sums[j] = sums[j] * kept + re[j] * re[j] + im[j] * im[j];
      highest = sums[j] > highest ? sums[j] : highest;
    }
    return highest;
  }
}
