package capa.matrix;

import java.util.Arrays;

/**
 * Computes the trace of the trailing block of F⁻¹ for a positive definite F, and its negative
 * gradient F⁻¹ S F⁻¹, where S selects that block. This is the optimiser's inner step, so it
 * allocates nothing. The inverse comes from the sweep operator (Goodnight, The American
 * Statistician 33, 1979), applied to a few pivots at a time so that most of the work is a matrix
 * product.
 */
public final class InverseTrace {
  /** A pivot below this share of its diagonal entry is only rounding error. */
  private static final double SINGULAR = 1e-14;

  private static final int PIVOTS = Multiply.PANEL;
  private static final int VECTOR = 8;

  private final int size;
  private final int stride;
  private final double[] matrix;
  private final double[] gradient;
  private final double[] diagonal;

  /**
   * The panel holds each pivot's row at the moment when it is swept. The multipliers are those rows
   * divided by minus the pivot.
   */
  private final double[] panel;

  private final double[] multipliers;

  private final double[] swept;
  private final double[] factors = new double[PIVOTS];
  private final Multiply panelUpdate;
  private final Multiply update;
  private final Multiply square;

  public InverseTrace(int size) {
    this.size = size;
    stride = size <= PIVOTS ? size : (size + VECTOR - 1) / VECTOR * VECTOR;
    matrix = new double[size * stride];
    gradient = new double[size * stride];
    diagonal = new double[size];
    panel = new double[PIVOTS * stride];
    multipliers = new double[PIVOTS * stride];
    swept = new double[PIVOTS * stride];
    panelUpdate = new Multiply(factors, 1, 0, panel, swept, stride);
    update = new Multiply(multipliers, 1, stride, panel, matrix, stride);
    square = new Multiply(matrix, 1, stride, matrix, gradient, stride);
  }

  /** The distance between rows in {@link #matrix} and {@link #gradient}. */
  public int stride() {
    return stride;
  }

  /** The storage for F. The caller fills its lower triangle and its diagonal. */
  public double[] matrix() {
    return matrix;
  }

  /** F⁻¹ S F⁻¹ after {@link #solve}. Only its lower triangle and its diagonal are valid. */
  public double[] gradient() {
    return gradient;
  }

  /**
   * Consumes F and returns the trace of F⁻¹ from {@code first} on, or infinity if F is singular.
   */
  public double solve(int first) {
    return solve(first, 0);
  }

  /**
   * The same for the trailing variables plus a multiple of their rates, which are the same number
   * of variables just before them.
   */
  public double solve(int first, double multiple) {
    for (int i = 0; i < size; i++) {
      diagonal[i] = matrix[i * stride + i];
    }
    for (int k = 0; k < size; k += PIVOTS) {
      if (!sweep(k, Math.min(PIVOTS, size - k))) {
        return Double.POSITIVE_INFINITY;
      }
    }
    double trace = 0;
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        matrix[j * stride + i] = matrix[i * stride + j];
      }
      trace -= i >= first ? matrix[i * stride + i] : 0;
    }
    for (int i = first, rate = 2 * first - size; multiple != 0 && i < size; i++, rate++) {
      trace -= multiple * (2 * matrix[i * stride + rate] + multiple * matrix[rate * stride + rate]);
      for (int j = 0; j < size; j++) {
        matrix[i * stride + j] += multiple * matrix[rate * stride + j];
      }
    }
    Arrays.fill(gradient, 0);
    square.run(size, first, size, true);
    return trace;
  }

  /**
   * Sweeps the pivots' own rows one by one, then all the other rows at once. Sweeping every pivot
   * leaves −F⁻¹.
   */
  private boolean sweep(int first, int count) {
    for (int p = 0; p < count; p++) {
      int k = first + p;
      System.arraycopy(matrix, k * stride, swept, p * stride, k + 1);
      for (int j = k + 1; j < size; j++) {
        swept[p * stride + j] = matrix[j * stride + k];
      }
    }
    for (int p = 0; p < count; p++) {
      if (!sweepPanel(first, count, p)) {
        return false;
      }
    }
    if (count < size) {
      update.runPanel(size, count);
    }
    for (int p = 0; p < count; p++) {
      int k = first + p;
      System.arraycopy(swept, p * stride, matrix, k * stride, k + 1);
      for (int j = first + count; j < size; j++) {
        matrix[j * stride + k] = swept[p * stride + j];
      }
    }
    return true;
  }

  private boolean sweepPanel(int first, int count, int p) {
    int k = first + p;
    int row = p * stride;
    if (!(swept[row + k] > SINGULAR * diagonal[k])) {
      return false;
    }
    double reciprocal = 1 / swept[row + k];
    System.arraycopy(swept, row, panel, row, stride);
    for (int j = row; j < row + size; j++) {
      multipliers[j] = -reciprocal * panel[j];
    }
    System.arraycopy(multipliers, row + first, factors, 0, count);
    panelUpdate.runOuter(count, p);
    for (int q = 0; q < count; q++) {
      swept[q * stride + k] = -multipliers[row + first + q];
    }
    for (int j = row; j < row + size; j++) {
      swept[j] = -multipliers[j];
    }
    swept[row + k] = -reciprocal;
    return true;
  }
}
