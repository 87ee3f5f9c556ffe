package capa.bound;

import capa.matrix.ComplexMatrix;
import capa.matrix.Symmetric;
import capa.model.Parameters;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * σ²/2 times the Fisher matrix of the slopes, summed over sets of echoes that each have gains of
 * their own.
 */
public final class FisherInformation {

  /** A variance inflated beyond this has under three good digits. */
  static final double MAX_INFLATION = 1e13;

  private final int slopes;
  private final DMatrixRMaj matrix;

  /** The diagonal as it would be if the gains were known. */
  private final double[] whole;

  private boolean separable = true;

  public FisherInformation(Parameters parameters, int targets) {
    slopes = parameters.derivatives();
    matrix = new DMatrixRMaj(slopes * targets, slopes * targets);
    whole = new double[slopes * targets];
  }

  /** Adds Re{H ⊙ Σ β* βᵀ}, for gains β with a row for each set that shares the projection. */
  public void add(SchurComplement projection, ComplexMatrix gains) {
    separable &= projection.separatesTargets();
    ComplexMatrix outer = gains.adjoint().times(gains);
    ComplexMatrix remainder = projection.matrix();
    int targets = outer.rows();
    for (int i = 0, entry = 0; i < whole.length; i++) {
      int m = i / slopes;
      whole[i] += projection.energies()[i] * outer.re()[m * targets + m];
      for (int pair = m * targets; pair < (m + 1) * targets; pair++) {
        for (int j = 0; j < slopes; j++, entry++) {
          matrix.data[entry] +=
              remainder.re()[entry] * outer.re()[pair] - remainder.im()[entry] * outer.im()[pair];
        }
      }
    }
  }

  public DMatrixRMaj matrix() {
    return matrix;
  }

  /** Empty if rounding leaves it meaningless. */
  public Optional<Symmetric.Inverse> inverse() {
    return separable
        ? Symmetric.invert(matrix)
            .filter(inverse -> inflation(inverse, leastCertain(inverse)) < MAX_INFLATION)
        : Optional.empty();
  }

  /** How many times rounding errors are magnified in one variable's variance. */
  double inflation(Symmetric.Inverse inverse, int variable) {
    return inverse.inflation()[variable] * whole[variable] / matrix.get(variable, variable);
  }

  /** The variable with the largest {@link #inflation}. */
  int leastCertain(Symmetric.Inverse inverse) {
    int worst = 0;
    for (int i = 1; i < whole.length; i++) {
      worst = inflation(inverse, i) > inflation(inverse, worst) ? i : worst;
    }
    return worst;
  }
}
