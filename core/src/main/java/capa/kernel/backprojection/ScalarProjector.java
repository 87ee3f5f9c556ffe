package capa.kernel.backprojection;

import static java.lang.Math.fma;

import capa.scene.Point;
import java.util.Arrays;

/** The readable twin of {@link VectorProjector}; the two agree to the last bit. */
final class ScalarProjector implements Projector {
  static final Projector INSTANCE = new ScalarProjector();

  @Override
  public void putPaths(PointBlock block, Point antenna, float legs, float[] to) {
    float x = (float) (antenna.x() - block.origin.x());
    float y = (float) (antenna.y() - block.origin.y());
    float z = (float) (antenna.z() - block.origin.z());
    for (int i = 0; i < block.padded; i++) {
      float dx = block.x[i] - x;
      float dy = block.y[i] - y;
      float dz = block.z[i] - z;
      to[i] = fma((float) Math.sqrt(fma(dx, dx, fma(dy, dy, dz * dz))), legs, block.leg[i]);
    }
  }

  @Override
  public void addSample(
      PointBlock block,
      Point antenna,
      float legs,
      float cyclesPerMetre,
      float re,
      float im,
      int sum) {
    putPaths(block, antenna, legs, block.path);
    Arrays.fill(block.sampleRe, re);
    Arrays.fill(block.sampleIm, im);
    addRotated(block, block.path, cyclesPerMetre, sum);
  }

  @Override
  public void putPhases(float[] paths, float cyclesPerMetre, float[] re, float[] im) {
    for (int i = 0; i < paths.length; i++) {
      float cycles = paths[i] * cyclesPerMetre;
      float t = cycles - (cycles + ROUNDER - ROUNDER);
      float square = t * t;
      float halfSin = fma(fma(fma(square, SIN7, SIN5), square, SIN3), square, SIN1) * t;
      float halfCos =
          fma(fma(fma(fma(square, COS8, COS6), square, COS4), square, COS2), square, 1f);
      re[i] = (halfCos - halfSin) * (halfCos + halfSin);
      im[i] = (halfSin + halfSin) * halfCos;
    }
  }

  @Override
  public void addProducts(PointBlock block, float[] sumRe, float[] sumIm) {
    for (int i = 0; i < block.padded; i++) {
      float re = block.sampleRe[i];
      float im = block.sampleIm[i];
      sumRe[i] = fma(block.cos[i], re, fma(-block.sin[i], im, sumRe[i]));
      sumIm[i] = fma(block.cos[i], im, fma(block.sin[i], re, sumIm[i]));
    }
  }

  @Override
  public void putSum(
      PointBlock block, PairSums.Legs legs, float[] re, float[] im, int from, int to) {
    for (int i = 0; i < block.padded; i++) {
      float reCos = 0;
      float reSin = 0;
      float imCos = 0;
      float imSin = 0;
      for (int c = from; c < to; c++) {
        float cos = legs.re()[legs.partners()[c]][i];
        float sin = legs.im()[legs.partners()[c]][i];
        reCos = fma(re[c], cos, reCos);
        reSin = fma(re[c], sin, reSin);
        imCos = fma(im[c], cos, imCos);
        imSin = fma(im[c], sin, imSin);
      }
      block.sampleRe[i] = reCos - imSin;
      block.sampleIm[i] = reSin + imCos;
    }
  }

  @Override
  public void putPolynomial(PointBlock block, float[] re, float[] im) {
    Arrays.fill(block.sampleRe, 0);
    Arrays.fill(block.sampleIm, 0);
    for (int f = re.length - 1; f >= 0; f--) {
      for (int i = 0; i < block.padded; i++) {
        float a = block.sampleRe[i];
        float b = block.sampleIm[i];
        block.sampleRe[i] = fma(a, block.stepRe[i], fma(b, -block.stepIm[i], re[f]));
        block.sampleIm[i] = fma(a, block.stepIm[i], fma(b, block.stepRe[i], im[f]));
      }
    }
  }

  @Override
  public void addEach(PointBlock block, float[] re, float[] im, int first, int stride) {
    for (int f = 0; f < re.length; f++) {
      Arrays.fill(block.sampleRe, re[f]);
      Arrays.fill(block.sampleIm, im[f]);
      addProducts(block, block.re[first + f * stride], block.im[first + f * stride]);
      for (int i = 0; i < block.padded; i++) {
        float cos = block.cos[i];
        block.cos[i] = fma(cos, block.stepRe[i], block.sin[i] * -block.stepIm[i]);
        block.sin[i] = fma(cos, block.stepIm[i], block.sin[i] * block.stepRe[i]);
      }
    }
  }

  @Override
  public void putProfile(PointBlock block, int[] profile, float binsPerMetre) {
    for (int i = 0; i < block.padded; i++) {
      int both =
          profile[
              Float.floatToRawIntBits(block.path[i] * binsPerMetre + ROUNDER)
                  & (profile.length - 1)];
      block.sampleRe[i] = Float.intBitsToFloat(both & RangeProfiles.UPPER);
      block.sampleIm[i] = Float.intBitsToFloat(both << Short.SIZE);
    }
  }
}
