package capa.matrix;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The loops of {@link LongRows} on the Vector API. */
final class VectorLongRows {
  private static final int LANES = LongRows.LANES;
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > LANES
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final Class<? extends DoubleVector> EXACT = DoubleVector.zero(SPECIES).getClass();

  private VectorLongRows() {}

  /** Does the columns that fill whole vectors, and returns their number. */
  static int multiplyConjugate(
      ComplexMatrix phases, ComplexMatrix values, int first, ComplexMatrix to) {
    double[] phaseRe = phases.re();
    double[] phaseIm = phases.im();
    double[] valueRe = values.re();
    double[] valueIm = values.im();
    double[] toRe = to.re();
    double[] toIm = to.im();
    int end = SPECIES.loopBound(phaseRe.length);
    for (int c = 0; c < end; c += SPECIES.length()) {
      var cos = DoubleVector.fromArray(SPECIES, phaseRe, c);
      var sin = DoubleVector.fromArray(SPECIES, phaseIm, c);
      var re = DoubleVector.fromArray(SPECIES, valueRe, first + c);
      var im = DoubleVector.fromArray(SPECIES, valueIm, first + c);
      EXACT.cast(cos.mul(re).add(sin.mul(im))).intoArray(toRe, c);
      EXACT.cast(cos.mul(im).sub(sin.mul(re))).intoArray(toIm, c);
    }
    return end;
  }

  /**
   * Computes the partial sums for a batch of rows from {@code first} on. If the batch is short, its
   * last row is repeated.
   */
  static void partials(double[][] rows, int first, ComplexMatrix other, int end, double[] to) {
    for (int lane = 0; lane < LANES; lane += SPECIES.length()) {
      partials(rows, first, other, lane, end, to);
    }
  }

  private static void partials(
      double[][] rows, int first, ComplexMatrix other, int lane, int end, double[] to) {
    double[] rowA = rows[first];
    double[] rowB = rows[Math.min(first + 1, rows.length - 1)];
    double[] rowC = rows[Math.min(first + 2, rows.length - 1)];
    double[] rowD = rows[Math.min(first + 3, rows.length - 1)];
    double[] otherRe = other.re();
    double[] otherIm = other.im();
    var zero = DoubleVector.zero(SPECIES);
    var reA = zero;
    var imA = zero;
    var reB = zero;
    var imB = zero;
    var reC = zero;
    var imC = zero;
    var reD = zero;
    var imD = zero;
    for (int i = lane; i < end; i += LANES) {
      var re = DoubleVector.fromArray(SPECIES, otherRe, i);
      var im = DoubleVector.fromArray(SPECIES, otherIm, i);
      var a = DoubleVector.fromArray(SPECIES, rowA, i);
      reA = a.fma(re, reA);
      imA = a.fma(im, imA);
      var b = DoubleVector.fromArray(SPECIES, rowB, i);
      reB = b.fma(re, reB);
      imB = b.fma(im, imB);
      var c = DoubleVector.fromArray(SPECIES, rowC, i);
      reC = c.fma(re, reC);
      imC = c.fma(im, imC);
      var d = DoubleVector.fromArray(SPECIES, rowD, i);
      reD = d.fma(re, reD);
      imD = d.fma(im, imD);
    }
    EXACT.cast(reA).intoArray(to, lane);
    EXACT.cast(imA).intoArray(to, LANES + lane);
    EXACT.cast(reB).intoArray(to, 2 * LANES + lane);
    EXACT.cast(imB).intoArray(to, 3 * LANES + lane);
    EXACT.cast(reC).intoArray(to, 4 * LANES + lane);
    EXACT.cast(imC).intoArray(to, 5 * LANES + lane);
    EXACT.cast(reD).intoArray(to, 6 * LANES + lane);
    EXACT.cast(imD).intoArray(to, 7 * LANES + lane);
  }
}
