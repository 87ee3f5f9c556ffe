package capa.matrix;

import java.util.Arrays;
import java.util.Optional;

/**
 * The Cholesky factorisation UᵀU of a positive definite matrix. Each step updates whole rows in a
 * loop that the JIT compiler vectorises. For some hundreds of unknowns, that is several times
 * quicker than EJML's dot products.
 */
public final class Cholesky {
  private final double[][] upper;

  private Cholesky(double[][] upper) {
    this.upper = upper;
  }

  /**
   * Overwrites the upper triangle with U. The result is empty unless the matrix is positive
   * definite.
   */
  public static Optional<Cholesky> of(double[][] matrix) {
    for (int i = 0; i < matrix.length; i++) {
      double[] row = matrix[i];
      for (int k = 0; k < i; k++) {
        subtract(row, matrix[k][i], matrix[k], i);
      }
      double scale = 1 / Math.sqrt(row[i]);
      if (!(scale > 0 && Double.isFinite(scale))) {
        return Optional.empty();
      }
      for (int j = i; j < row.length; j++) {
        row[j] *= scale;
      }
    }
    return Optional.of(new Cholesky(matrix));
  }

  /** Solves UᵀU x = b for x. */
  public double[] solve(double[] b) {
    double[] x = Arrays.copyOf(b, b.length);
    for (int i = 0; i < x.length; i++) {
      x[i] /= upper[i][i];
      subtract(x, x[i], upper[i], i + 1);
    }
    for (int i = x.length - 1; i >= 0; i--) {
      double sum = x[i];
      for (int j = i + 1; j < x.length; j++) {
        sum -= upper[i][j] * x[j];
      }
      x[i] = sum / upper[i][i];
    }
    return x;
  }

  /** One column of the matrix's inverse. */
  public double[] inverseColumn(int column) {
    double[] unit = new double[upper.length];
    unit[column] = 1;
    return solve(unit);
  }

  private static void subtract(double[] row, double factor, double[] other, int from) {
    for (int j = from; j < row.length; j++) {
      row[j] -= factor * other[j];
    }
  }
}
