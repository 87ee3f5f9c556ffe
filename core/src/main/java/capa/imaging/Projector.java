package capa.imaging;

/**
 * The inner loops of back-projection, each over one block of points for one channel. Single
 * precision is enough to find a peak or draw a picture.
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

  /** Sets each point's length in {@code to} to that in {@code from} plus its distance. */
  void addDistances(Block block, float[] antenna, float[] from, float[] to);

  /** Adds a sample times exp(+jk path) to each point's sum. */
  void addSample(Block block, float cyclesPerMetre, float re, float im, int sum);

  /** Adds the samples of an evenly spaced band, each times its exp(+jk path), by Horner's rule. */
  void addBand(Block block, float firstCycles, float stepCycles, float[] re, float[] im, int sum);

  /** Adds a range profile's value at each point's path, times exp(+jk path). */
  void addProfile(Block block, RangeProfiles profiles, int profile, int sum);
}
