package capa.design;

import capa.matrix.ComplexMatrix;
import capa.matrix.InverseTrace;
import capa.model.Parameters;
import java.util.Arrays;

/**
 * For one gain a target. The real Fisher matrix has the gains' real parts, their imaginary parts
 * and any delays first, and then the coordinates. It allocates nothing.
 */
final class SharedGainFisher implements Fisher {
  private final int targets;
  private final int stride;
  private final int size;
  private final int nuisances;
  private final InverseTrace inverse;
  private final ComplexMatrix weights;

  /**
   * For each row of M, its variable in the Fisher matrix; a gain's imaginary part is N further on.
   */
  private final int[] variable;

  SharedGainFisher(Parameters parameters, int targets) {
    this.targets = targets;
    stride = parameters.rows();
    size = stride * targets;
    nuisances = size + targets - parameters.coordinates() * targets;
    inverse = new InverseTrace(size + targets);
    weights = new ComplexMatrix(size, size);
    variable = new int[size];
    int next = nuisances;
    for (int row = 0; row < size; row++) {
      int slope = row % stride;
      variable[row] =
          slope == 0
              ? row / stride
              : slope <= parameters.coordinates() ? next++ : 2 * targets + row / stride;
    }
  }

  /** F = Re M, where the imaginary part of a gain has j times the real part's derivative. */
  @Override
  public void add(int frequency, ComplexMatrix echoGram) {
    double[] matrix = inverse.matrix();
    if (frequency == 0) {
      Arrays.fill(matrix, 0);
    }
    for (int a = 0; a < size; a++) {
      int row = variable[a] * inverse.stride();
      for (int b = 0; b < size; b++) {
        matrix[row + variable[b]] += echoGram.re()[a * size + b];
      }
      for (int n = 0; n < targets; n++) {
        matrix[row + targets + n] -= echoGram.im()[a * size + stride * n];
      }
    }
    for (int m = 0; m < targets; m++) {
      int row = (targets + m) * inverse.stride();
      for (int n = 0; n < targets; n++) {
        int entry = stride * (m * size + n);
        matrix[row + n] += echoGram.im()[entry];
        matrix[row + targets + n] += echoGram.re()[entry];
      }
    }
  }

  @Override
  public double trace() {
    double trace = inverse.solve(nuisances);
    if (Double.isFinite(trace)) {
      gatherWeights();
    }
    return trace;
  }

  @Override
  public ComplexMatrix weights(int frequency) {
    return weights;
  }

  /** The adjoint of {@link #add}. */
  private void gatherWeights() {
    for (int a = 0, value = 0; a < size; a++) {
      value = variable[a] < targets ? a : value;
      for (int b = value; b < size; b++) {
        boolean gain = variable[b] < targets;
        double re = squared(variable[a], variable[b]);
        double im = gain ? squared(variable[a], targets + variable[b]) : 0;
        if (a == value) {
          re += gain ? squared(targets + variable[a], targets + variable[b]) : 0;
          im -= squared(targets + variable[a], variable[b]);
        }
        weights.re()[a * size + b] = re;
        weights.im()[a * size + b] = im;
      }
    }
  }

  private double squared(int i, int j) {
    return inverse.gradient()[Math.max(i, j) * inverse.stride() + Math.min(i, j)];
  }
}
