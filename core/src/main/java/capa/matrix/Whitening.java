package capa.matrix;

import capa.scene.Complex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Orthonormal coordinates for a set of vectors, from their Gram matrix B, by Cholesky's method with
 * pivoting. Vectors that the others all but span are left out.
 *
 * @param kept the indices of the vectors used, most independent first
 * @param matrix W, with Wᴴ B W = I; it has a column for each kept vector and zero rows for the rest
 */
@SuppressWarnings("ArrayRecordComponent")
public record Whitening(int[] kept, ComplexMatrix matrix) {
  /** Below this share of its energy, what is new in a vector is mostly rounding. */
  public static final double INDEPENDENT = 1e-10;

  /** Whitens, keeping each vector of which more than {@code tolerance} of the energy is new. */
  public static Whitening of(ComplexMatrix gram, double tolerance) {
    int size = gram.rows();
    List<ComplexMatrix> factor = new ArrayList<>();
    int[] kept = factorise(gram, tolerance, size, factor);
    int rank = kept.length;
    // Gram-Schmidt in coefficients: each new direction is its vector minus its parts along the
    // earlier ones.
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

  /** The indices alone, at most {@code most} of them. */
  public static int[] pivots(ComplexMatrix gram, double tolerance, int most) {
    return factorise(gram, tolerance, most, new ArrayList<>());
  }

  /** R with RᴴR = B, in as few rows as the tolerance allows. */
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
      ComplexMatrix gram, double tolerance, int most, List<ComplexMatrix> factor) {
    int size = gram.rows();
    double[] left = new double[size];
    Arrays.setAll(left, i -> gram.re()[i * size + i] > 0 ? 1 : 0);
    int[] kept = new int[Math.min(size, most)];
    while (factor.size() < kept.length) {
      int pivot = 0;
      for (int i = 1; i < size; i++) {
        pivot = left[i] > left[pivot] ? i : pivot;
      }
      if (!(left[pivot] > tolerance)) {
        break;
      }
      ComplexMatrix row = gram.block(pivot, 1, 0, size);
      for (ComplexMatrix earlier : factor) {
        subtract(row, earlier.get(0, pivot).conjugate(), earlier);
      }
      row = row.times(1 / Math.sqrt(row.re()[pivot]));
      for (int i = 0; i < size; i++) {
        left[i] -= left[i] > 0 ? row.get(0, i).absSquared() / gram.re()[i * size + i] : 0;
      }
      left[pivot] = 0;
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
