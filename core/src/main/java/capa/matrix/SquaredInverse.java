package capa.matrix;

import java.util.Arrays;

/**
 * The optimiser's inner step for a positive definite F: the trace of the trailing block of F⁻¹, and
 * its slope F⁻¹ S F⁻¹, where S selects that block. It allocates nothing, and its loops run along
 * whole rows so that they vectorise.
 */
public final class SquaredInverse {
  /** A pivot below this share of its diagonal entry is rounding. */
  private static final double SINGULAR = 1e-14;

  private final int size;
  private final double[][] matrix;
  private final double[][] slope;
  private final double[] diagonal;
  private final double[] pivotRow;

  public SquaredInverse(int size) {
    this.size = size;
    matrix = new double[size][size];
    slope = new double[size][size];
    diagonal = new double[size];
    pivotRow = new double[size];
  }

  /** A row of F, of which the caller fills the entries up to the diagonal. */
  public double[] row(int index) {
    return matrix[index];
  }

  /** A whole row of F⁻¹ S F⁻¹, after {@link #solve}. */
  public double[] slopeRow(int index) {
    return slope[index];
  }

  /**
   * Consumes F and returns the trace of F⁻¹ from {@code first} on, or infinity if F is singular.
   */
  public double solve(int first) {
    for (int i = 0; i < size; i++) {
      diagonal[i] = matrix[i][i];
    }
    for (int k = 0; k < size; k++) {
      if (!(matrix[k][k] > SINGULAR * diagonal[k])) {
        return Double.POSITIVE_INFINITY;
      }
      sweep(k);
    }
    mirror(matrix);
    double trace = 0;
    for (int i = 0; i < size; i++) {
      Arrays.fill(slope[i], 0);
      for (int k = first; k < size; k++) {
        addScaled(slope[i], matrix[i][k], matrix[k], i + 1);
      }
      trace -= i >= first ? matrix[i][i] : 0;
    }
    mirror(slope);
    return trace;
  }

  /** The symmetric sweep operator on the lower triangle; sweeping every pivot leaves −F⁻¹. */
  private void sweep(int k) {
    double reciprocal = 1 / matrix[k][k];
    for (int i = 0; i < size; i++) {
      pivotRow[i] = i < k ? matrix[k][i] : matrix[i][k];
    }
    for (int i = 0; i < size; i++) {
      double share = pivotRow[i] * reciprocal;
      addScaled(matrix[i], -share, pivotRow, i + 1);
      if (i > k) {
        matrix[i][k] = share;
      }
    }
    for (int i = 0; i < k; i++) {
      matrix[k][i] = pivotRow[i] * reciprocal;
    }
    matrix[k][k] = -reciprocal;
  }

  private static void addScaled(double[] to, double factor, double[] from, int count) {
    for (int j = 0; j < count; j++) {
      to[j] += factor * from[j];
    }
  }

  private void mirror(double[][] lower) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        lower[j][i] = lower[i][j];
      }
    }
  }
}
