package capa.kernel;

import capa.matrix.ComplexMatrix;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The loops of {@link VectorKernel} that multiply several rows in one pass over a tile. */
final class VectorRowProducts {
  private static final VectorSpecies<Double> SPECIES = VectorKernel.SPECIES;
  private static final Class<? extends DoubleVector> EXACT = DoubleVector.zero(SPECIES).getClass();
  private static final int WIDTH = SPECIES.length();

  private VectorRowProducts() {}

  /** As {@link Kernel#productRule}. */
  static void productRule(Tile tile, int row, Tile other, int otherRow, double[] rotation) {
    for (int i = 0; i < tile.padded; i += WIDTH) {
      var re = DoubleVector.fromArray(SPECIES, tile.re[row], i);
      var im = DoubleVector.fromArray(SPECIES, tile.im[row], i);
      var otherRe = DoubleVector.fromArray(SPECIES, other.re[otherRow], i);
      var otherIm = DoubleVector.fromArray(SPECIES, other.im[otherRow], i);
      var firstRe = DoubleVector.fromArray(SPECIES, other.re[otherRow + 1], i);
      var firstIm = DoubleVector.fromArray(SPECIES, other.im[otherRow + 1], i);
      var secondRe = DoubleVector.fromArray(SPECIES, other.re[otherRow + 2], i);
      var secondIm = DoubleVector.fromArray(SPECIES, other.im[otherRow + 2], i);
      var thirdRe = DoubleVector.fromArray(SPECIES, other.re[otherRow + 3], i);
      var thirdIm = DoubleVector.fromArray(SPECIES, other.im[otherRow + 3], i);
      for (int axis = 0; axis < 3; axis++) {
        var a = DoubleVector.broadcast(SPECIES, rotation[3 * axis]);
        var b = DoubleVector.broadcast(SPECIES, rotation[3 * axis + 1]);
        var c = DoubleVector.broadcast(SPECIES, rotation[3 * axis + 2]);
        var turnedRe = a.fma(firstRe, b.fma(secondRe, c.mul(thirdRe)));
        var turnedIm = a.fma(firstIm, b.fma(secondIm, c.mul(thirdIm)));
        double[] toRe = tile.re[row + 1 + axis];
        double[] toIm = tile.im[row + 1 + axis];
        var ownRe = DoubleVector.fromArray(SPECIES, toRe, i);
        var ownIm = DoubleVector.fromArray(SPECIES, toIm, i);
        EXACT
            .cast(ownRe.fma(otherRe, re.mul(turnedRe)).sub(ownIm.fma(otherIm, im.mul(turnedIm))))
            .intoArray(toRe, i);
        EXACT
            .cast(ownRe.fma(otherIm, ownIm.fma(otherRe, re.fma(turnedIm, im.mul(turnedRe)))))
            .intoArray(toIm, i);
      }
      EXACT.cast(re.mul(otherRe).sub(im.mul(otherIm))).intoArray(tile.re[row], i);
      EXACT.cast(re.fma(otherIm, im.mul(otherRe))).intoArray(tile.im[row], i);
    }
  }

  /** As {@link Kernel#modulate}. */
  static void modulate(Tile tile, int row, ComplexMatrix weights, int to) {
    double[] weightsRe = weights.re();
    double[] weightsIm = weights.im();
    for (int i = 0; i < tile.padded; i += WIDTH) {
      var re = DoubleVector.fromArray(SPECIES, tile.re[row], i);
      var im = DoubleVector.fromArray(SPECIES, tile.im[row], i);
      var sumRe = DoubleVector.zero(SPECIES);
      var sumIm = sumRe;
      for (int p = 0; p < weightsRe.length; p++) {
        var function = DoubleVector.fromArray(SPECIES, tile.re[to + p], i);
        sumRe = function.fma(DoubleVector.broadcast(SPECIES, weightsRe[p]), sumRe);
        sumIm = function.fma(DoubleVector.broadcast(SPECIES, weightsIm[p]), sumIm);
        EXACT.cast(function.mul(re)).intoArray(tile.re[to + p], i);
        EXACT.cast(function.mul(im)).intoArray(tile.im[to + p], i);
      }
      EXACT.cast(sumRe).intoArray(tile.factorRe, i);
      EXACT.cast(sumIm).intoArray(tile.factorIm, i);
    }
  }
}
