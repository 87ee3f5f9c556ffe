package capa.imaging;

/**
 * The inner loops of back-projection, each over one block of points for one channel. Single
 * precision is enough to find a peak or draw a picture.
 */
interface Projector {
  /** Adding and subtracting this rounds a float to a whole number, held in the sum's last bits. */
  float ROUNDER = 12_582_912f;

  /** The sine and cosine of πt for |t| ≤ 1/2, by Taylor's series; within 2e-4. */
  float SIN1 = 3.1415927f;

  float SIN3 = -5.167713f;
  float SIN5 = 2.550164f;
  float SIN7 = -0.5992645f;
  float COS2 = -4.934802f;
  float COS4 = 4.058712f;
  float COS6 = -1.3352628f;
  float COS8 = 0.23533063f;

  /** Sets each point's path to {@code keep} times what it was, plus a multiple of a distance. */
  void addDistances(Block block, float[] antenna, float keep, float multiple);

  /** Adds a sample times exp(+jk path) to each point's sum. */
  void addSample(Block block, float cyclesPerMetre, float re, float im, int sum);

  /** Adds a range profile's value at each point's path, times exp(+jk path). */
  void addProfile(Block block, RangeProfiles profiles, int profile, int sum);
}
