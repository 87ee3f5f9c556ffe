package capa.matrix;

/**
 * The same complex entries of {@link #LANES} independent problems, in the interleaved layout of
 * batched linear algebra. A problem's matrices are too small for SIMD vectors, so each problem
 * takes one lane of them instead.
 */
public final class Batch {
  public static final int LANES = 8;

  /** Each entry has its real parts and then its imaginary parts. */
  static final int STRIDE = 2 * LANES;

  final double[] values;

  /** A batch of zeros. */
  public Batch(int entries) {
    values = new double[STRIDE * entries];
  }

  /** Overwrites one lane of {@code count} entries with numbers from two arrays. */
  public void set(
      int first, int count, int lane, double[] re, int fromRe, double[] im, int fromIm) {
    for (int i = 0, at = STRIDE * first + lane; i < count; i++, at += STRIDE) {
      values[at] = re[fromRe + i];
      values[at + LANES] = im[fromIm + i];
    }
  }

  /** Adds one lane of all entries to numbers in two arrays. */
  public void addTo(int lane, double[] re, int toRe, double[] im, int toIm) {
    for (int i = 0, at = lane; at < values.length; i++, at += STRIDE) {
      re[toRe + i] += values[at];
      im[toIm + i] += values[at + LANES];
    }
  }

  /** Adds another batch to this one. */
  public void add(Batch other) {
    RealVectors.addScaled(values, 1, other.values);
  }
}
