package capa.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The products of four left rows with two right rows, for machines with 32 registers of 512 bits.
 * Java's arrays are not aligned, so each load costs as much as two. This block reuses each load
 * often enough to keep the multipliers busy all the same.
 */
final class WideProducts {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_512;
  private static final Class<? extends DoubleVector> EXACT = DoubleVector.zero(SPECIES).getClass();

  private WideProducts() {}

  /** As {@link Kernel#products}, for rows {@code left} to {@code left + 3}. */
  static void run(Tile tile, int left, int e, int f) {
    double[] rowAr = tile.re[left];
    double[] rowAi = tile.im[left];
    double[] rowBr = tile.re[left + 1];
    double[] rowBi = tile.im[left + 1];
    double[] rowCr = tile.re[left + 2];
    double[] rowCi = tile.im[left + 2];
    double[] rowDr = tile.re[left + 3];
    double[] rowDi = tile.im[left + 3];
    double[] rowEr = tile.re[e];
    double[] rowEi = tile.im[e];
    double[] rowFr = tile.re[f];
    double[] rowFi = tile.im[f];
    var zero = DoubleVector.zero(SPECIES);
    var aeRe = zero;
    var aeIm = zero;
    var afRe = zero;
    var afIm = zero;
    var beRe = zero;
    var beIm = zero;
    var bfRe = zero;
    var bfIm = zero;
    var ceRe = zero;
    var ceIm = zero;
    var cfRe = zero;
    var cfIm = zero;
    var deRe = zero;
    var deIm = zero;
    var dfRe = zero;
    var dfIm = zero;
    int end = tile.padded;
    for (int i = 0; i < end; i += Kernel.LANES) {
      var er = DoubleVector.fromArray(SPECIES, rowEr, i);
      var ei = DoubleVector.fromArray(SPECIES, rowEi, i);
      var minusEr = er.neg();
      var fr = DoubleVector.fromArray(SPECIES, rowFr, i);
      var fi = DoubleVector.fromArray(SPECIES, rowFi, i);
      var minusFr = fr.neg();
      var ar = DoubleVector.fromArray(SPECIES, rowAr, i);
      var ai = DoubleVector.fromArray(SPECIES, rowAi, i);
      aeRe = ai.fma(ei, ar.fma(er, aeRe));
      aeIm = ai.fma(minusEr, ar.fma(ei, aeIm));
      afRe = ai.fma(fi, ar.fma(fr, afRe));
      afIm = ai.fma(minusFr, ar.fma(fi, afIm));
      var br = DoubleVector.fromArray(SPECIES, rowBr, i);
      var bi = DoubleVector.fromArray(SPECIES, rowBi, i);
      beRe = bi.fma(ei, br.fma(er, beRe));
      beIm = bi.fma(minusEr, br.fma(ei, beIm));
      bfRe = bi.fma(fi, br.fma(fr, bfRe));
      bfIm = bi.fma(minusFr, br.fma(fi, bfIm));
      var cr = DoubleVector.fromArray(SPECIES, rowCr, i);
      var ci = DoubleVector.fromArray(SPECIES, rowCi, i);
      ceRe = ci.fma(ei, cr.fma(er, ceRe));
      ceIm = ci.fma(minusEr, cr.fma(ei, ceIm));
      cfRe = ci.fma(fi, cr.fma(fr, cfRe));
      cfIm = ci.fma(minusFr, cr.fma(fi, cfIm));
      var dr = DoubleVector.fromArray(SPECIES, rowDr, i);
      var di = DoubleVector.fromArray(SPECIES, rowDi, i);
      deRe = di.fma(ei, dr.fma(er, deRe));
      deIm = di.fma(minusEr, dr.fma(ei, deIm));
      dfRe = di.fma(fi, dr.fma(fr, dfRe));
      dfIm = di.fma(minusFr, dr.fma(fi, dfIm));
    }
    double[] partials = tile.partials;
    EXACT.cast(aeRe).intoArray(partials, 0);
    EXACT.cast(aeIm).intoArray(partials, Kernel.LANES);
    EXACT.cast(afRe).intoArray(partials, 2 * Kernel.LANES);
    EXACT.cast(afIm).intoArray(partials, 3 * Kernel.LANES);
    EXACT.cast(beRe).intoArray(partials, 4 * Kernel.LANES);
    EXACT.cast(beIm).intoArray(partials, 5 * Kernel.LANES);
    EXACT.cast(bfRe).intoArray(partials, 6 * Kernel.LANES);
    EXACT.cast(bfIm).intoArray(partials, 7 * Kernel.LANES);
    EXACT.cast(ceRe).intoArray(partials, 8 * Kernel.LANES);
    EXACT.cast(ceIm).intoArray(partials, 9 * Kernel.LANES);
    EXACT.cast(cfRe).intoArray(partials, 10 * Kernel.LANES);
    EXACT.cast(cfIm).intoArray(partials, 11 * Kernel.LANES);
    EXACT.cast(deRe).intoArray(partials, 12 * Kernel.LANES);
    EXACT.cast(deIm).intoArray(partials, 13 * Kernel.LANES);
    EXACT.cast(dfRe).intoArray(partials, 14 * Kernel.LANES);
    EXACT.cast(dfIm).intoArray(partials, 15 * Kernel.LANES);
  }
}
