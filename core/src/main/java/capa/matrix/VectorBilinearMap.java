package capa.matrix;

import capa.parallel.Species;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link BilinearMap} on the Vector API. */
final class VectorBilinearMap {
  private static final int LANES = Batch.LANES;
  private static final VectorSpecies<Double> SPECIES = Species.DOUBLES;
  private static final Class<? extends DoubleVector> EXACT = DoubleVector.zero(SPECIES).getClass();

  private VectorBilinearMap() {}

  static void apply(BilinearMap map, double[] left, double[] right, double[] result) {
    for (int lane = 0; lane < LANES; lane += SPECIES.length()) {
      apply(map, lane, left, right, result);
    }
  }

  private static void apply(
      BilinearMap map, int lane, double[] left, double[] right, double[] result) {
    int[] lefts = map.lefts;
    int[] rights = map.rights;
    double[] signs = map.signs;
    int[] ends = map.ends;
    for (int entry = 0, term = 0; entry < ends.length; entry++) {
      int end = ends[entry];
      if (term == end) {
        continue;
      }
      var reRe = DoubleVector.zero(SPECIES);
      var imIm = reRe;
      var reIm = reRe;
      var imRe = reRe;
      for (; term < end; term++) {
        var leftRe = DoubleVector.fromArray(SPECIES, left, lefts[term] + lane);
        var leftIm =
            DoubleVector.fromArray(SPECIES, left, lefts[term] + lane + LANES)
                .mul(DoubleVector.broadcast(SPECIES, signs[term]));
        var rightRe = DoubleVector.fromArray(SPECIES, right, rights[term] + lane);
        var rightIm = DoubleVector.fromArray(SPECIES, right, rights[term] + lane + LANES);
        reRe = leftRe.fma(rightRe, reRe);
        imIm = leftIm.fma(rightIm, imIm);
        reIm = leftRe.fma(rightIm, reIm);
        imRe = leftIm.fma(rightRe, imRe);
      }
      int at = Batch.STRIDE * entry + lane;
      EXACT.cast(EXACT.cast(reRe).sub(imIm)).intoArray(result, at);
      EXACT.cast(EXACT.cast(reIm).add(imRe)).intoArray(result, at + LANES);
    }
  }
}
