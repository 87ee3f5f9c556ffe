package capa.matrix;

import capa.parallel.Vectors;

/**
 * A radix-2 fast Fourier transform of every column of a matrix, by decimation in frequency. Each
 * butterfly joins two whole rows, so it fills SIMD vectors. Single precision is enough to find a
 * peak. The output rows are in bit-reversed order.
 */
public final class ColumnFft {
  private final float[] cos;
  private final float[] sin;

  /** Prepares a transform whose length is a power of two. */
  public ColumnFft(int length) {
    cos = new float[length / 2];
    sin = new float[length / 2];
    for (int i = 0; i < cos.length; i++) {
      cos[i] = (float) Math.cos(2 * Math.PI * i / length);
      sin[i] = (float) -Math.sin(2 * Math.PI * i / length);
    }
  }

  public int length() {
    return 2 * cos.length;
  }

  /** The frequency that an output row holds, in cycles a sample, from −1/2 up to 1/2. */
  public double frequency(int row) {
    return (double) Integer.reverse(row) / (1L << Integer.SIZE);
  }

  /** The output row that holds so many cycles in the whole length. */
  public int row(long cycles) {
    return Integer.reverse((int) cycles) >>> Integer.numberOfLeadingZeros(length() - 1);
  }

  public void apply(float[][] re, float[][] im) {
    long butterflies = (long) cos.length * Integer.numberOfTrailingZeros(length()) * re[0].length;
    apply(re, im, Vectors.useFor(4 * butterflies));
  }

  void apply(float[][] re, float[][] im, boolean vectors) {
    apply(re, im, 0, length(), vectors);
  }

  /** Recurses depth first, so that the later stages work in cache. */
  private void apply(float[][] re, float[][] im, int first, int count, boolean vectors) {
    int half = count / 2;
    int stride = length() / count;
    for (int i = 0; i < half; i++) {
      butterfly(
          re[first + i],
          im[first + i],
          re[first + half + i],
          im[first + half + i],
          cos[i * stride],
          sin[i * stride],
          vectors);
    }
    if (half > 1) {
      apply(re, im, first, half, vectors);
      apply(re, im, first + half, half, vectors);
    }
  }

  private static void butterfly(
      float[] topRe,
      float[] topIm,
      float[] bottomRe,
      float[] bottomIm,
      float cos,
      float sin,
      boolean vectors) {
    int done = vectors ? VectorFloatRows.butterfly(topRe, topIm, bottomRe, bottomIm, cos, sin) : 0;
    for (int j = done; j < topRe.length; j++) {
      float ar = topRe[j];
      float ai = topIm[j];
      float br = bottomRe[j];
      float bi = bottomIm[j];
      topRe[j] = ar + br;
      topIm[j] = ai + bi;
      bottomRe[j] = (ar - br) * cos - (ai - bi) * sin;
      bottomIm[j] = (ar - br) * sin + (ai - bi) * cos;
    }
  }
}
