package capa.design;

import capa.bound.EchoGram;
import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.matrix.SquaredInverse;
import java.util.Arrays;

/**
 * The trace for one set of positions and any number of snapshots, from the 5N × 5N Fisher matrix:
 * the real and imaginary parts of the relative reflections first, then the positions.
 */
final class SampleTrace {
  private final int targets;
  private final int size;
  private final SquaredInverse inverse;
  private final ComplexMatrix transmitGram;
  private final ComplexMatrix echoGram;
  private final ComplexMatrix weights;
  private final ComplexMatrix slope;

  /**
   * For each row of M, its variable in the Fisher matrix; a reflection's imaginary part is N
   * further on.
   */
  private final int[] variable;

  SampleTrace(int targets) {
    this.targets = targets;
    size = Frame.ROWS * targets;
    inverse = new SquaredInverse(5 * targets);
    transmitGram = new ComplexMatrix(size, size);
    echoGram = new ComplexMatrix(size, size);
    weights = new ComplexMatrix(size, size);
    slope = new ComplexMatrix(size, size);
    variable = new int[size];
    Arrays.setAll(
        variable,
        row -> row % Frame.ROWS == 0 ? row / Frame.ROWS : 2 * targets + row - row / Frame.ROWS - 1);
  }

  /** The trace for the illumination's 4N columns from {@code column} on, or infinity. */
  double evaluate(ComplexMatrix receiveGram, ComplexMatrix illumination, int column) {
    correlate(illumination, column);
    EchoGram.fill(receiveGram, transmitGram, echoGram);
    assemble();
    double trace = inverse.solve(2 * targets);
    if (Double.isFinite(trace)) {
      gatherWeights();
      EchoGram.pullBack(receiveGram, weights, slope);
    }
    return trace;
  }

  /** Γ after {@link #evaluate}: the trace changes by −Σ Γ ⊙ dK. */
  ComplexMatrix slope() {
    return slope;
  }

  /**
   * Overwrites the 4N columns of {@code result} from {@code column} on with Γ h, for each
   * snapshot's h.
   */
  void applySlope(ComplexMatrix illumination, int column, ComplexMatrix result) {
    double[] hr = illumination.re();
    double[] hi = illumination.im();
    for (int start = column; start < hr.length; start += illumination.columns()) {
      for (int a = 0; a < size; a++) {
        double re = 0;
        double im = 0;
        for (int b = 0; b < size; b++) {
          re += slope.re()[a * size + b] * hr[start + b] - slope.im()[a * size + b] * hi[start + b];
          im += slope.re()[a * size + b] * hi[start + b] + slope.im()[a * size + b] * hr[start + b];
        }
        result.re()[start + a] = re;
        result.im()[start + a] = im;
      }
    }
  }

  private void correlate(ComplexMatrix illumination, int column) {
    double[] hr = illumination.re();
    double[] hi = illumination.im();
    for (int a = 0; a < size; a++) {
      for (int b = a; b < size; b++) {
        double re = 0;
        double im = 0;
        for (int start = column; start < hr.length; start += illumination.columns()) {
          re += hr[start + a] * hr[start + b] + hi[start + a] * hi[start + b];
          im += hr[start + a] * hi[start + b] - hi[start + a] * hr[start + b];
        }
        transmitGram.re()[a * size + b] = re;
        transmitGram.im()[a * size + b] = im;
      }
    }
    transmitGram.mirrorUpperTriangle();
  }

  /** F = Re M, where the imaginary part of a reflection has j times the real part's derivative. */
  private void assemble() {
    double[] matrix = inverse.matrix();
    for (int a = 0; a < size; a++) {
      int row = variable[a] * inverse.stride();
      for (int b = 0; b < size; b++) {
        matrix[row + variable[b]] = echoGram.re()[a * size + b];
      }
      for (int n = 0; n < targets; n++) {
        matrix[row + targets + n] = -echoGram.im()[a * size + Frame.ROWS * n];
      }
    }
    for (int m = 0; m < targets; m++) {
      int row = (targets + m) * inverse.stride();
      for (int n = 0; n < targets; n++) {
        int entry = Frame.ROWS * (m * size + n);
        matrix[row + n] = echoGram.im()[entry];
        matrix[row + targets + n] = echoGram.re()[entry];
      }
    }
  }

  /** The adjoint of {@link #assemble}. */
  private void gatherWeights() {
    for (int a = 0; a < size; a++) {
      for (int b = a - a % Frame.ROWS; b < size; b++) {
        boolean reflection = b % Frame.ROWS == 0;
        double re = squared(variable[a], variable[b]);
        double im = reflection ? squared(variable[a], targets + variable[b]) : 0;
        if (a % Frame.ROWS == 0) {
          re += reflection ? squared(targets + variable[a], targets + variable[b]) : 0;
          im -= squared(targets + variable[a], variable[b]);
        }
        weights.re()[a * size + b] = re;
        weights.im()[a * size + b] = im;
      }
    }
  }

  private double squared(int i, int j) {
    return inverse.slope()[Math.max(i, j) * inverse.stride() + Math.min(i, j)];
  }
}
