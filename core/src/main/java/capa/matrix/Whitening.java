package capa.matrix;

import capa.scene.Complex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Orthonormal coordinates for a set of vectors, found from their Gram matrix B by Cholesky's method
 * with pivoting. A vector is left out if it is nearly a linear combination of the others.
 *
 * @param kept the indices of the vectors used, most independent first
 * @param matrix W, with Wᴴ B W = I; it has a column for each kept vector and zero rows for the rest
 */
@SuppressWarnings("ArrayRecordComponent")
public record Whitening(int[] kept, ComplexMatrix matrix) {
  /**
   * If less than this share of a vector's energy lies outside the span of the others, that part is
   * mostly rounding error.
   */
  public static final double INDEPENDENT = 1e-10;

  /**
   * Whitens the vectors that have more than {@code tolerance} of their energy outside the span of
   * those before them.
   */
  public static Whitening of(ComplexMatrix gram, double tolerance) {
    int size = gram.rows();
    List<ComplexMatrix> factor = new ArrayList<>();
    int[] kept = factorise(gram, tolerance, size, factor);
    int rank = kept.length;
    // This is Gram-Schmidt on the coefficients: each new direction is its vector minus its
    // components along the earlier ones.
    ComplexMatrix directions = new ComplexMatrix(rank, rank);
    double[] re = directions.re();
    double[] im = directions.im();
    for (int j = 0; j < rank; j++) {
      double scale = 1 / factor.get(j).re()[kept[j]];
      re[j * rank + j] = scale;
      for (int i = 0; i < j; i++) {
        double a = scale * factor.get(i).re()[kept[j]];
        double b = scale * factor.get(i).im()[kept[j]];
        for (int c = 0; c <= i; c++) {
          re[j * rank + c] -= a * re[i * rank + c] - b * im[i * rank + c];
          im[j * rank + c] -= a * im[i * rank + c] + b * re[i * rank + c];
        }
      }
    }
    ComplexMatrix matrix = new ComplexMatrix(size, rank);
    ComplexMatrix columns = directions.transpose();
    for (int i = 0; i < rank; i++) {
      matrix.setBlock(kept[i], 0, columns.block(i, 1, 0, rank));
    }
    return new Whitening(kept, matrix);
  }

  /** The indices of the vectors that {@link #of} would keep, up to {@code maxCount} of them. */
  public static int[] pivots(ComplexMatrix gram, double tolerance, int maxCount) {
    return factorise(gram, tolerance, maxCount, new ArrayList<>());
  }

  /** The Cholesky factor R with RᴴR = B, in as few rows as the tolerance allows. */
  public static ComplexMatrix factor(ComplexMatrix gram, double tolerance) {
    List<ComplexMatrix> rows = new ArrayList<>();
    factorise(gram, tolerance, gram.rows(), rows);
    return Stacks.of(rows);
  }

  public int rank() {
    return kept.length;
  }

  /** Appends the rows of R, with B = RᴴR, and returns the pivots. */
  private static int[] factorise(
      ComplexMatrix gram, double tolerance, int maxCount, List<ComplexMatrix> factor) {
    int size = gram.rows();
    double[] residual = new double[size];
    Arrays.setAll(residual, i -> gram.re()[i * size + i] > 0 ? 1 : 0);
    int[] kept = new int[Math.min(size, maxCount)];
    while (factor.size() < kept.length) {
      int pivot = 0;
      for (int i = 1; i < size; i++) {
        pivot = residual[i] > residual[pivot] ? i : pivot;
      }
      if (!(residual[pivot] > tolerance)) {
        break;
      }
      ComplexMatrix row = gram.block(pivot, 1, 0, size);
      for (ComplexMatrix earlier : factor) {
        subtract(row, earlier.get(0, pivot).conjugate(), earlier);
      }
      row = row.times(1 / Math.sqrt(row.re()[pivot]));
      for (int i = 0; i < size; i++) {
        residual[i] -= residual[i] > 0 ? row.get(0, i).absSquared() / gram.re()[i * size + i] : 0;
      }
      residual[pivot] = 0;
      kept[factor.size()] = pivot;
      factor.add(row);
    }
    return Arrays.copyOf(kept, factor.size());
  }

  private static void subtract(ComplexMatrix row, Complex factor, ComplexMatrix other) {
    double[] re = row.re();
    double[] im = row.im();
    double[] otherRe = other.re();
    double[] otherIm = other.im();
    for (int i = 0; i < re.length; i++) {
      re[i] -= factor.re() * otherRe[i] - factor.im() * otherIm[i];
      im[i] -= factor.re() * otherIm[i] + factor.im() * otherRe[i];
    }
  }
}
