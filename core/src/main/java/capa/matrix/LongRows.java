package capa.matrix;

import static java.lang.Math.fma;

import capa.parallel.Vectors;
import java.util.Arrays;

/**
 * Arithmetic on rows that have an entry for each of many channels. {@link VectorLongRows} does the
 * same operations in the same order, and so agrees to the last bit.
 */
public final class LongRows {
  /** Sums are kept as this many interleaved partial sums. */
  static final int LANES = 8;

  /** This many rows share each load of the other factor. */
  static final int BATCH = 4;

  private LongRows() {}

  /** Overwrites {@code to}, which may be either factor, with conj(phases) times a row of values. */
  public static void multiplyConjugate(
      ComplexMatrix phases, ComplexMatrix values, int row, ComplexMatrix to) {
    multiplyConjugate(phases, values, row, to, Vectors.useFor(4L * phases.columns()));
  }

  static void multiplyConjugate(
      ComplexMatrix phases, ComplexMatrix values, int row, ComplexMatrix to, boolean vectors) {
    int first = row * values.columns();
    for (int c = vectors ? VectorLongRows.multiplyConjugate(phases, values, first, to) : 0;
        c < phases.columns();
        c++) {
      double re = values.re()[first + c];
      double im = values.im()[first + c];
      double cos = phases.re()[c];
      double sin = phases.im()[c];
      to.re()[c] = cos * re + sin * im;
      to.im()[c] = cos * im - sin * re;
    }
  }

  /** The dot product of each real row with one complex row, as one row. */
  public static ComplexMatrix dots(double[][] rows, ComplexMatrix other) {
    return dots(rows, other, Vectors.useFor(2L * rows.length * other.columns()));
  }

  static ComplexMatrix dots(double[][] rows, ComplexMatrix other, boolean vectors) {
    ComplexMatrix sums = new ComplexMatrix(1, rows.length);
    int end = other.columns() / LANES * LANES;
    double[] partials = new double[2 * BATCH * LANES];
    for (int p = 0; p < rows.length; p++) {
      int at = 2 * LANES * (p % BATCH);
      if (!vectors) {
        partials(rows[p], other, end, partials, at);
      } else if (at == 0) {
        VectorLongRows.partials(rows, p, other, end, partials);
      }
      sums.re()[p] = total(partials, at, rows[p], other.re(), end);
      sums.im()[p] = total(partials, at + LANES, rows[p], other.im(), end);
    }
    return sums;
  }

  private static void partials(double[] row, ComplexMatrix other, int end, double[] to, int at) {
    Arrays.fill(to, at, at + 2 * LANES, 0);
    for (int c = 0; c < end; c++) {
      int lane = at + c % LANES;
      to[lane] = fma(row[c], other.re()[c], to[lane]);
      to[lane + LANES] = fma(row[c], other.im()[c], to[lane + LANES]);
    }
  }

  /** Adds up the partial sums and the entries that do not fill a vector. */
  private static double total(double[] partials, int at, double[] a, double[] b, int from) {
    double sum = 0;
    for (int lane = at; lane < at + LANES; lane++) {
      sum += partials[lane];
    }
    for (int c = from; c < b.length; c++) {
      sum += a[c] * b[c];
    }
    return sum;
  }
}
