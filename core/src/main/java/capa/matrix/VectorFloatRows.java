package capa.matrix;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops of {@link ColumnFft} and {@link FloatRows} on the Vector API. Each handles the columns
 * that fill whole vectors, and leaves the rest to its caller.
 */
final class VectorFloatRows {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final Class<? extends FloatVector> EXACT = FloatVector.zero(SPECIES).getClass();

  private VectorFloatRows() {}

  /** How many columns fill whole vectors. */
  static int whole(float[] row) {
    return SPECIES.loopBound(row.length);
  }

  static int multiply(float[][] a, float[][] b, float cos, float sin, float[] re, float[] im) {
    int end = whole(re);
    for (int j = 0; j < end; j += SPECIES.length()) {
      var ar = FloatVector.fromArray(SPECIES, a[0], j);
      var ai = FloatVector.fromArray(SPECIES, a[1], j);
      var br = FloatVector.fromArray(SPECIES, b[0], j);
      var bi = FloatVector.fromArray(SPECIES, b[1], j);
      var productRe = ar.mul(br).sub(ai.mul(bi));
      var productIm = ar.mul(bi).add(ai.mul(br));
      EXACT.cast(productRe.mul(cos).sub(productIm.mul(sin))).intoArray(re, j);
      EXACT.cast(productRe.mul(sin).add(productIm.mul(cos))).intoArray(im, j);
    }
    return end;
  }

  static float addPower(float[] re, float[] im, float kept, float[] sums) {
    var zero = FloatVector.zero(SPECIES);
    var highest = zero;
    for (int j = 0, end = whole(re); j < end; j += SPECIES.length()) {
      var a = FloatVector.fromArray(SPECIES, re, j);
      var b = FloatVector.fromArray(SPECIES, im, j);
      var sum = FloatVector.fromArray(SPECIES, sums, j).mul(kept).add(a.mul(a)).add(b.mul(b));
      EXACT.cast(sum).intoArray(sums, j);
      highest = sum.max(highest);
    }
    return EXACT.cast(highest).reduceLanes(VectorOperators.MAX);
  }

  static int butterfly(
      float[] topRe, float[] topIm, float[] bottomRe, float[] bottomIm, float cos, float sin) {
    int end = SPECIES.loopBound(topRe.length);
    for (int j = 0; j < end; j += SPECIES.length()) {
      var ar = FloatVector.fromArray(SPECIES, topRe, j);
      var ai = FloatVector.fromArray(SPECIES, topIm, j);
      var br = FloatVector.fromArray(SPECIES, bottomRe, j);
      var bi = FloatVector.fromArray(SPECIES, bottomIm, j);
      EXACT.cast(ar.add(br)).intoArray(topRe, j);
      EXACT.cast(ai.add(bi)).intoArray(topIm, j);
      var dr = ar.sub(br);
      var di = ai.sub(bi);
      EXACT.cast(dr.mul(cos).sub(di.mul(sin))).intoArray(bottomRe, j);
      EXACT.cast(dr.mul(sin).add(di.mul(cos))).intoArray(bottomIm, j);
    }
    return end;
  }
}
