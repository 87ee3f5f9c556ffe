package capa.kernel.backprojection;

import capa.scene.Point;

/**
 * The inner loops of back-projection, each over one block of points. Single precision is enough to
 * find a peak or draw a picture.
 */
interface Projector {
  /** Adding and subtracting this rounds a float to a whole number, held in the sum's last bits. */
  float ROUNDER = 12_582_912f;

  /** The sine and cosine of πt for |t| ≤ 1/2, fitted to within 1e-6. */
  float SIN1 = 3.141582f;

  float SIN3 = -5.1671414f;
  float SIN5 = 2.541886f;
  float SIN7 = -0.55460644f;
  float COS2 = -4.9347954f;
  float COS4 = 4.0584474f;
  float COS6 = -1.3320677f;
  float COS8 = 0.22002931f;

  static float cycles(double wavenumber) {
    return (float) (wavenumber / (2 * Math.PI));
  }

  /**
   * Sets each point's length in {@code to} to the block's first leg plus so many times the point's
   * distance from an antenna.
   */
  void putPaths(PointBlock block, Point antenna, float legs, float[] to);

  /**
   * Adds one sample times exp(+jk path) to each point's sum, for the paths of {@link #putPaths}.
   * The square root runs beside the other arithmetic, so it costs less than stored paths would.
   */
  void addSample(
      PointBlock block,
      Point antenna,
      float legs,
      float cyclesPerMetre,
      float re,
      float im,
      int sum);

  /** Fills two rows with the parts of exp(+jk path). */
  void putPhases(float[] paths, float cyclesPerMetre, float[] re, float[] im);

  /** Adds each point's sample times exp(+jk path) to its sum. */
  default void addRotated(PointBlock block, float[] paths, float cyclesPerMetre, int sum) {
    putPhases(paths, cyclesPerMetre, block.cos, block.sin);
    addProducts(block, block.re[sum], block.im[sum]);
  }

  /** Adds each point's sample times its cos + j sin to its sum. */
  void addProducts(PointBlock block, float[] sumRe, float[] sumIm);

  /** Makes each point's sample the sum of a run of values, each times the phase of its leg. */
  void putSum(PointBlock block, PairSums.Legs legs, float[] re, float[] im, int from, int to);

  /** Makes each point's sample a polynomial's value at its step, by Horner's rule. */
  void putPolynomial(PointBlock block, float[] re, float[] im);

  /**
   * Adds each of a run of values to a sum of its own, times cos + j sin. That phase turns by the
   * point's step from one value to the next.
   *
   * @param first the index of the first value's sum
   * @param stride how far apart the sums are
   */
  void addEach(PointBlock block, float[] re, float[] im, int first, int stride);

  /** Makes each point's sample a range profile's value at its path. */
  void putProfile(PointBlock block, int[] profile, float binsPerMetre);
}
