package capa.imaging;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Back-projection on the Vector API; {@link ScalarProjector} is its readable twin. No vector
 * crosses a method boundary, because one that is not inlined is allocated on the heap.
 */
final class VectorProjector implements Projector {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > Block.LANES
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int WIDTH = SPECIES.length();

  static final Projector INSTANCE = new VectorProjector();

  @Override
  public void addDistances(Block block, float[] antenna, float[] from, float[] to) {
    var x = FloatVector.broadcast(SPECIES, antenna[0]);
    var y = FloatVector.broadcast(SPECIES, antenna[1]);
    var z = FloatVector.broadcast(SPECIES, antenna[2]);

    for (int i = 0; i < block.padded; i += WIDTH) {
      var dx = FloatVector.fromArray(SPECIES, block.x, i).sub(x);
      var dy = FloatVector.fromArray(SPECIES, block.y, i).sub(y);
      var dz = FloatVector.fromArray(SPECIES, block.z, i).sub(z);
      var distance = dx.mul(dx).add(dy.mul(dy)).add(dz.mul(dz)).sqrt();
      FloatVector.fromArray(SPECIES, from, i).add(distance).intoArray(to, i);
    }
  }

  @Override
  public void addSample(Block block, float cyclesPerMetre, float re, float im, int sum) {
    Arrays.fill(block.sampleRe, re);
    Arrays.fill(block.sampleIm, im);
    addTurned(block, cyclesPerMetre, block.re[sum], block.im[sum]);
  }

  @Override
  public void addBand(
      Block block, float firstCycles, float stepCycles, float[] re, float[] im, int sum) {
    Arrays.fill(block.sampleRe, 1);
    Arrays.fill(block.sampleIm, 0);
    Arrays.fill(block.stepRe, 0);
    Arrays.fill(block.stepIm, 0);
    addTurned(block, stepCycles, block.stepRe, block.stepIm);
    for (int i = 0; i < block.padded; i += 2 * WIDTH) {
      sumTwoVectors(block, re, im, i, i + WIDTH);
    }
    addTurned(block, firstCycles, block.re[sum], block.im[sum]);
  }

  /** Two at once, since each step of one waits for its last. */
  private static void sumTwoVectors(Block block, float[] re, float[] im, int i, int j) {
    var cos = FloatVector.fromArray(SPECIES, block.stepRe, i);
    var sin = FloatVector.fromArray(SPECIES, block.stepIm, i);
    var nextCos = FloatVector.fromArray(SPECIES, block.stepRe, j);
    var nextSin = FloatVector.fromArray(SPECIES, block.stepIm, j);
    var minusSin = sin.neg();
    var nextMinusSin = nextSin.neg();
    var a = FloatVector.zero(SPECIES);
    var b = a;
    var nextA = a;
    var nextB = a;
    for (int f = re.length - 1; f >= 0; f--) {
      var sampleRe = FloatVector.broadcast(SPECIES, re[f]);
      var sampleIm = FloatVector.broadcast(SPECIES, im[f]);
      var turned = a.fma(cos, b.fma(minusSin, sampleRe));
      b = a.fma(sin, b.fma(cos, sampleIm));
      a = turned;
      turned = nextA.fma(nextCos, nextB.fma(nextMinusSin, sampleRe));
      nextB = nextA.fma(nextSin, nextB.fma(nextCos, sampleIm));
      nextA = turned;
    }
    a.intoArray(block.sampleRe, i);
    b.intoArray(block.sampleIm, i);
    nextA.intoArray(block.sampleRe, j);
    nextB.intoArray(block.sampleIm, j);
  }

  @Override
  public void addProfile(Block block, RangeProfiles profiles, int profile, int sum) {
    float[] re = profiles.re[profile];
    float[] im = profiles.im[profile];
    float binsPerMetre = profiles.binsPerMetre;
    int mask = re.length - 1;
    // Plain loads are as quick here as a gather, and need no compiling first.
    for (int i = 0; i < block.padded; i++) {
      int bin = Float.floatToRawIntBits(block.path[i] * binsPerMetre + ROUNDER) & mask;
      block.sampleRe[i] = re[bin];
      block.sampleIm[i] = im[bin];
    }
    addTurned(block, profiles.cyclesPerMetre, block.re[sum], block.im[sum]);
  }

  private static void addTurned(Block block, float cyclesPerMetre, float[] sumRe, float[] sumIm) {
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
    for (int i = 0; i < block.padded; i += WIDTH) {
      var cycles = FloatVector.fromArray(SPECIES, block.path, i).mul(rate);
      var t = cycles.sub(cycles.add(rounder).sub(rounder));
      var square = t.mul(t);
      var halfSin = square.fma(sin7, sin5).fma(square, sin3).fma(square, sin1).mul(t);
      var halfCos = square.fma(cos8, cos6).fma(square, cos4).fma(square, cos2).fma(square, one);
      var cos = halfCos.sub(halfSin).mul(halfCos.add(halfSin));
      var sin = halfSin.add(halfSin).mul(halfCos);
      var re = FloatVector.fromArray(SPECIES, block.sampleRe, i);
      var im = FloatVector.fromArray(SPECIES, block.sampleIm, i);
      cos.fma(re, sin.neg().fma(im, FloatVector.fromArray(SPECIES, sumRe, i))).intoArray(sumRe, i);
      cos.fma(im, sin.fma(re, FloatVector.fromArray(SPECIES, sumIm, i))).intoArray(sumIm, i);
    }
  }
}
