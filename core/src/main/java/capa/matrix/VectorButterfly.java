package capa.matrix;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link RowTransform}'s butterfly on the Vector API. It agrees with its twin to the last bit. */
final class VectorButterfly {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;

  private VectorButterfly() {}

  /** Does the columns that fill whole vectors, and returns their number. */
  static int run(
      float[] topRe, float[] topIm, float[] bottomRe, float[] bottomIm, float cos, float sin) {
    int end = SPECIES.loopBound(topRe.length);
    for (int j = 0; j < end; j += SPECIES.length()) {
      var ar = FloatVector.fromArray(SPECIES, topRe, j);
      var ai = FloatVector.fromArray(SPECIES, topIm, j);
      var br = FloatVector.fromArray(SPECIES, bottomRe, j);
      var bi = FloatVector.fromArray(SPECIES, bottomIm, j);
      ar.add(br).intoArray(topRe, j);
      ai.add(bi).intoArray(topIm, j);
      var dr = ar.sub(br);
      var di = ai.sub(bi);
      dr.mul(cos).sub(di.mul(sin)).intoArray(bottomRe, j);
      dr.mul(sin).add(di.mul(cos)).intoArray(bottomIm, j);
    }
    return end;
  }
}
