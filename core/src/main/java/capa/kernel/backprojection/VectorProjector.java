package capa.kernel.backprojection;

import capa.scene.Point;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Back-projection on the Vector API; {@link ScalarProjector} is its readable twin. */
final class VectorProjector implements Projector {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > PointBlock.LANES
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final Class<? extends FloatVector> EXACT = FloatVector.zero(SPECIES).getClass();
  private static final VectorSpecies<Integer> WHOLE = SPECIES.withLanes(int.class);
  private static final int WIDTH = SPECIES.length();

  static final Projector INSTANCE = new VectorProjector();

  @Override
  public void putPaths(PointBlock block, Point antenna, float legs, float[] to) {
    var times = FloatVector.broadcast(SPECIES, legs);
    var x = FloatVector.broadcast(SPECIES, (float) (antenna.x() - block.origin.x()));
    var y = FloatVector.broadcast(SPECIES, (float) (antenna.y() - block.origin.y()));
    var z = FloatVector.broadcast(SPECIES, (float) (antenna.z() - block.origin.z()));

    for (int i = 0; i < block.padded; i += WIDTH) {
      var dx = FloatVector.fromArray(SPECIES, block.x, i).sub(x);
      var dy = FloatVector.fromArray(SPECIES, block.y, i).sub(y);
      var dz = FloatVector.fromArray(SPECIES, block.z, i).sub(z);
      var distance = dx.fma(dx, dy.fma(dy, dz.mul(dz))).sqrt();
      EXACT
          .cast(distance.fma(times, FloatVector.fromArray(SPECIES, block.leg, i)))
          .intoArray(to, i);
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
    var times = FloatVector.broadcast(SPECIES, legs);
    var x = FloatVector.broadcast(SPECIES, (float) (antenna.x() - block.origin.x()));
    var y = FloatVector.broadcast(SPECIES, (float) (antenna.y() - block.origin.y()));
    var z = FloatVector.broadcast(SPECIES, (float) (antenna.z() - block.origin.z()));
    var sampleRe = FloatVector.broadcast(SPECIES, re);
    var sampleIm = FloatVector.broadcast(SPECIES, im);
    var minusIm = FloatVector.broadcast(SPECIES, -im);
    var rate = FloatVector.broadcast(SPECIES, cyclesPerMetre);
    var rounder = FloatVector.broadcast(SPECIES, ROUNDER);
    var one = FloatVector.broadcast(SPECIES, 1f);
    var sin1 = FloatVector.broadcast(SPECIES, SIN1);
    var sin3 = FloatVector.broadcast(SPECIES, SIN3);
    var sin5 = FloatVector.broadcast(SPECIES, SIN5);
    var sin7 = FloatVector.broadcast(SPECIES, SIN7);
    var cos2 = FloatVector.broadcast(SPECIES, COS2);
    var cos4 = FloatVector.broadcast(SPECIES, COS4);
    var cos6 = FloatVector.broadcast(SPECIES, COS6);
    var cos8 = FloatVector.broadcast(SPECIES, COS8);
    float[] sumRe = block.re[sum];
    float[] sumIm = block.im[sum];
    for (int i = 0; i < block.padded; i += WIDTH) {
      var dx = FloatVector.fromArray(SPECIES, block.x, i).sub(x);
      var dy = FloatVector.fromArray(SPECIES, block.y, i).sub(y);
      var dz = FloatVector.fromArray(SPECIES, block.z, i).sub(z);
      var distance = dx.fma(dx, dy.fma(dy, dz.mul(dz))).sqrt();
      var cycles = distance.fma(times, FloatVector.fromArray(SPECIES, block.leg, i)).mul(rate);
      var t = cycles.sub(cycles.add(rounder).sub(rounder));
      var square = t.mul(t);
      var halfSin = square.fma(sin7, sin5).fma(square, sin3).fma(square, sin1).mul(t);
      var halfCos = square.fma(cos8, cos6).fma(square, cos4).fma(square, cos2).fma(square, one);
      var cos = halfCos.sub(halfSin).mul(halfCos.add(halfSin));
      var sin = halfSin.add(halfSin).mul(halfCos);
      EXACT
          .cast(cos.fma(sampleRe, sin.fma(minusIm, FloatVector.fromArray(SPECIES, sumRe, i))))
          .intoArray(sumRe, i);
      EXACT
          .cast(cos.fma(sampleIm, sin.fma(sampleRe, FloatVector.fromArray(SPECIES, sumIm, i))))
          .intoArray(sumIm, i);
    }
  }

  @Override
  public void putSum(
      PointBlock block, PairSums.Legs legs, float[] re, float[] im, int from, int to) {
    float[][] legRe = legs.re();
    float[][] legIm = legs.im();
    int[] partners = legs.partners();
    for (int i = 0; i < block.padded; i += 2 * WIDTH) {
      var zero = FloatVector.zero(SPECIES);
      var reCos = zero;
      var reSin = reCos;
      var imCos = reCos;
      var imSin = reCos;
      var nextReCos = reCos;
      var nextReSin = reCos;
      var nextImCos = reCos;
      var nextImSin = reCos;
      for (int c = from; c < to; c++) {
        float[] cosines = legRe[partners[c]];
        float[] sines = legIm[partners[c]];
        var a = FloatVector.broadcast(SPECIES, re[c]);
        var b = FloatVector.broadcast(SPECIES, im[c]);
        var cos = FloatVector.fromArray(SPECIES, cosines, i);
        var sin = FloatVector.fromArray(SPECIES, sines, i);
        reCos = a.fma(cos, reCos);
        reSin = a.fma(sin, reSin);
        imCos = b.fma(cos, imCos);
        imSin = b.fma(sin, imSin);
        cos = FloatVector.fromArray(SPECIES, cosines, i + WIDTH);
        sin = FloatVector.fromArray(SPECIES, sines, i + WIDTH);
        nextReCos = a.fma(cos, nextReCos);
        nextReSin = a.fma(sin, nextReSin);
        nextImCos = b.fma(cos, nextImCos);
        nextImSin = b.fma(sin, nextImSin);
      }
      EXACT.cast(EXACT.cast(reCos).sub(imSin)).intoArray(block.sampleRe, i);
      EXACT.cast(EXACT.cast(reSin).add(imCos)).intoArray(block.sampleIm, i);
      EXACT.cast(EXACT.cast(nextReCos).sub(nextImSin)).intoArray(block.sampleRe, i + WIDTH);
      EXACT.cast(EXACT.cast(nextReSin).add(nextImCos)).intoArray(block.sampleIm, i + WIDTH);
    }
  }

  @Override
  public void putPolynomial(PointBlock block, float[] re, float[] im) {
    for (int i = 0; i < block.padded; i += 2 * WIDTH) {
      sumTwoVectors(block, re, im, i, i + WIDTH);
    }
  }

  /** Two at once, since each step of one waits for its last. */
  private static void sumTwoVectors(PointBlock block, float[] re, float[] im, int i, int j) {
    var cos = FloatVector.fromArray(SPECIES, block.stepRe, i);
    var sin = FloatVector.fromArray(SPECIES, block.stepIm, i);
    var nextCos = FloatVector.fromArray(SPECIES, block.stepRe, j);
    var nextSin = FloatVector.fromArray(SPECIES, block.stepIm, j);
    var minusSin = sin.neg();
    var nextMinusSin = nextSin.neg();
    var zero = FloatVector.zero(SPECIES);
    var a = zero;
    var b = a;
    var nextA = a;
    var nextB = a;
    for (int f = re.length - 1; f >= 0; f--) {
      var sampleRe = FloatVector.broadcast(SPECIES, re[f]);
      var sampleIm = FloatVector.broadcast(SPECIES, im[f]);
      var rotated = cos.fma(a, minusSin.fma(b, sampleRe));
      b = sin.fma(a, cos.fma(b, sampleIm));
      a = rotated;
      rotated = nextCos.fma(nextA, nextMinusSin.fma(nextB, sampleRe));
      nextB = nextSin.fma(nextA, nextCos.fma(nextB, sampleIm));
      nextA = rotated;
    }
    EXACT.cast(a).intoArray(block.sampleRe, i);
    EXACT.cast(b).intoArray(block.sampleIm, i);
    EXACT.cast(nextA).intoArray(block.sampleRe, j);
    EXACT.cast(nextB).intoArray(block.sampleIm, j);
  }

  @Override
  public void addEach(PointBlock block, float[] re, float[] im, int first, int stride) {
    for (int i = 0; i < block.padded; i += WIDTH) {
      var stepCos = FloatVector.fromArray(SPECIES, block.stepRe, i);
      var stepSin = FloatVector.fromArray(SPECIES, block.stepIm, i);
      var minusStepSin = stepSin.neg();
      var cos = FloatVector.fromArray(SPECIES, block.cos, i);
      var sin = FloatVector.fromArray(SPECIES, block.sin, i);
      for (int f = 0, sum = first; f < re.length; f++, sum += stride) {
        float[] sumRe = block.re[sum];
        float[] sumIm = block.im[sum];
        var a = FloatVector.broadcast(SPECIES, re[f]);
        var b = FloatVector.broadcast(SPECIES, im[f]);
        EXACT
            .cast(a.fma(cos, b.neg().fma(sin, FloatVector.fromArray(SPECIES, sumRe, i))))
            .intoArray(sumRe, i);
        EXACT
            .cast(b.fma(cos, a.fma(sin, FloatVector.fromArray(SPECIES, sumIm, i))))
            .intoArray(sumIm, i);
        var turned = stepCos.fma(cos, minusStepSin.mul(sin));
        sin = stepSin.fma(cos, stepCos.mul(sin));
        cos = turned;
      }
    }
  }

  @Override
  public void putProfile(PointBlock block, int[] profile, float binsPerMetre) {
    int[] bins = block.bins;
    for (int i = 0; i < bins.length; i += WIDTH) {
      FloatVector.fromArray(SPECIES, block.path, i)
          .mul(binsPerMetre)
          .add(ROUNDER)
          .reinterpretAsInts()
          .intoArray(bins, i);
    }
    lookUp(bins, profile);
    for (int i = 0; i < bins.length; i += WIDTH) {
      var both = IntVector.fromArray(WHOLE, bins, i);
      EXACT.cast(both.and(RangeProfiles.UPPER).reinterpretAsFloats()).intoArray(block.sampleRe, i);
      EXACT
          .cast(both.lanewise(VectorOperators.LSHL, Short.SIZE).reinterpretAsFloats())
          .intoArray(block.sampleIm, i);
    }
  }

  /** Plain loads are as quick here as a gather. */
  private static void lookUp(int[] bins, int[] profile) {
    for (int i = 0; i < bins.length; i++) {
      bins[i] = profile[bins[i] & (profile.length - 1)];
    }
  }

  @Override
  public void putPhases(float[] paths, float cyclesPerMetre, float[] re, float[] im) {
    var rate = FloatVector.broadcast(SPECIES, cyclesPerMetre);
    var rounder = FloatVector.broadcast(SPECIES, ROUNDER);
    var one = FloatVector.broadcast(SPECIES, 1f);
    var sin1 = FloatVector.broadcast(SPECIES, SIN1);
    var sin3 = FloatVector.broadcast(SPECIES, SIN3);
    var sin5 = FloatVector.broadcast(SPECIES, SIN5);
    var sin7 = FloatVector.broadcast(SPECIES, SIN7);
    var cos2 = FloatVector.broadcast(SPECIES, COS2);
    var cos4 = FloatVector.broadcast(SPECIES, COS4);
    var cos6 = FloatVector.broadcast(SPECIES, COS6);
    var cos8 = FloatVector.broadcast(SPECIES, COS8);
    for (int i = 0; i < paths.length; i += WIDTH) {
      var cycles = FloatVector.fromArray(SPECIES, paths, i).mul(rate);
      var t = cycles.sub(cycles.add(rounder).sub(rounder));
      var square = t.mul(t);
      var halfSin = square.fma(sin7, sin5).fma(square, sin3).fma(square, sin1).mul(t);
      var halfCos = square.fma(cos8, cos6).fma(square, cos4).fma(square, cos2).fma(square, one);
      EXACT.cast(halfCos.sub(halfSin).mul(halfCos.add(halfSin))).intoArray(re, i);
      EXACT.cast(halfSin.add(halfSin).mul(halfCos)).intoArray(im, i);
    }
  }

  @Override
  public void addProducts(PointBlock block, float[] sumRe, float[] sumIm) {
    for (int i = 0; i < block.padded; i += WIDTH) {
      var cos = FloatVector.fromArray(SPECIES, block.cos, i);
      var sin = FloatVector.fromArray(SPECIES, block.sin, i);
      var re = FloatVector.fromArray(SPECIES, block.sampleRe, i);
      var im = FloatVector.fromArray(SPECIES, block.sampleIm, i);
      EXACT
          .cast(cos.fma(re, sin.neg().fma(im, FloatVector.fromArray(SPECIES, sumRe, i))))
          .intoArray(sumRe, i);
      EXACT
          .cast(cos.fma(im, sin.fma(re, FloatVector.fromArray(SPECIES, sumIm, i))))
          .intoArray(sumIm, i);
    }
  }
}
