package capa.imaging;

import static java.lang.Math.fma;

/** The readable twin of {@link VectorProjector}; the two agree to the last bit. */
final class ScalarProjector implements Projector {
  static final Projector INSTANCE = new ScalarProjector();

  @Override
  public void addDistances(Block block, float[] antenna, float[] from, float[] to) {
    for (int i = 0; i < block.padded; i++) {
      float dx = block.x[i] - antenna[0];
      float dy = block.y[i] - antenna[1];
      float dz = block.z[i] - antenna[2];
      to[i] = from[i] + (float) Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
  }

  @Override
  public void addSample(Block block, float cyclesPerMetre, float re, float im, int sum) {
    float[] sumRe = block.re[sum];
    float[] sumIm = block.im[sum];
    for (int i = 0; i < block.padded; i++) {
      addTurned(block.path[i] * cyclesPerMetre, re, im, sumRe, sumIm, i);
    }
  }

  @Override
  public void addBand(
      Block block, float firstCycles, float stepCycles, float[] re, float[] im, int sum) {
    for (int i = 0; i < block.padded; i++) {
      block.stepRe[i] = 0;
      block.stepIm[i] = 0;
      addTurned(block.path[i] * stepCycles, 1, 0, block.stepRe, block.stepIm, i);
      block.sampleRe[i] = 0;
      block.sampleIm[i] = 0;
    }
    for (int f = re.length - 1; f >= 0; f--) {
      for (int i = 0; i < block.padded; i++) {
        float a = block.sampleRe[i];
        float b = block.sampleIm[i];
        block.sampleRe[i] = fma(a, block.stepRe[i], fma(b, -block.stepIm[i], re[f]));
        block.sampleIm[i] = fma(a, block.stepIm[i], fma(b, block.stepRe[i], im[f]));
      }
    }
    for (int i = 0; i < block.padded; i++) {
      addTurned(
          block.path[i] * firstCycles,
          block.sampleRe[i],
          block.sampleIm[i],
          block.re[sum],
          block.im[sum],
          i);
    }
  }

  @Override
  public void addProfile(Block block, RangeProfiles profiles, int profile, int sum) {
    float[] re = profiles.re[profile];
    float[] im = profiles.im[profile];
    for (int i = 0; i < block.padded; i++) {
      float path = block.path[i];
      int bin = Float.floatToRawIntBits(path * profiles.binsPerMetre + ROUNDER) & (re.length - 1);
      addTurned(path * profiles.cyclesPerMetre, re[bin], im[bin], block.re[sum], block.im[sum], i);
    }
  }

  private static void addTurned(
      float cycles, float re, float im, float[] sumRe, float[] sumIm, int i) {
    float t = cycles - (cycles + ROUNDER - ROUNDER);
    float square = t * t;
    float halfSin = fma(fma(fma(square, SIN7, SIN5), square, SIN3), square, SIN1) * t;
    float halfCos = fma(fma(fma(fma(square, COS8, COS6), square, COS4), square, COS2), square, 1f);
    float cos = (halfCos - halfSin) * (halfCos + halfSin);
    float sin = (halfSin + halfSin) * halfCos;
    sumRe[i] = fma(cos, re, fma(-sin, im, sumRe[i]));
    sumIm[i] = fma(cos, im, fma(sin, re, sumIm[i]));
  }
}
