package capa.design;

import capa.matrix.ComplexMatrix;
import capa.matrix.InverseTrace;
import capa.model.Parameters;
import java.util.Arrays;

/**
 * The case of one unknown gain for each target. The real Fisher matrix has the nuisance parameters
 * first: the gains' real parts, their imaginary parts, any delays and any velocities. The
 * coordinates follow. This class allocates nothing while it is evaluated.
 */
final class SharedGainFisher implements FisherAccumulator {
  private final int targets;
  private final int stride;
  private final int size;
  private final int nuisances;
  private final double horizon;
  private final InverseTrace inverse;
  private final ComplexMatrix weights;

  /**
   * For each row of M, the index of its variable in the Fisher matrix. A gain's imaginary part
   * comes N places after its real part.
   */
  private final int[] variable;

  SharedGainFisher(Parameters parameters, int targets, double horizon) {
    this.horizon = horizon;
    this.targets = targets;
    stride = parameters.rows();
    size = stride * targets;
    nuisances = size + targets - parameters.coordinates() * targets;
    inverse = new InverseTrace(size + targets);
    weights = new ComplexMatrix(size, size);
    variable = new int[size];
    int coordinates = parameters.coordinates();
    for (int row = 0; row < size; row++) {
      int target = row / stride;
      int derivative = row % stride - 1;
      if (derivative < 0) {
        variable[row] = target;
      } else if (derivative < coordinates) {
        variable[row] = nuisances + coordinates * target + derivative;
      } else if (derivative < parameters.firstRate()) {
        variable[row] = 2 * targets + target;
      } else {
        variable[row] =
            nuisances - coordinates * (targets - target) + derivative - parameters.firstRate();
      }
    }
  }

  /**
   * Adds Re M to the Fisher matrix. The derivative with respect to a gain's imaginary part is j
   * times that for its real part.
   */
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
    double trace = inverse.solve(nuisances, horizon);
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
