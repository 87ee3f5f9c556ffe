package capa.bound;

import capa.matrix.ComplexMatrix;
import capa.matrix.Symmetric;
import capa.model.Parameters;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * The Fisher information on the targets' real parameters, times σ²/2, once their unknown complex
 * gains have been eliminated. Groups of echoes that have gains of their own are independent, so
 * their information adds.
 */
public final class FisherInformation {

  /** A variance whose inflation factor exceeds this has fewer than three good digits. */
  static final double MAX_INFLATION = 1e13;

  private final int derivatives;
  private final DMatrixRMaj matrix;

  /** The diagonal as it would be if the gains were known. */
  private final double[] knownGainDiagonal;

  private boolean separable = true;

  public FisherInformation(Parameters parameters, int targets) {
    derivatives = parameters.derivatives();
    matrix = new DMatrixRMaj(derivatives * targets, derivatives * targets);
    knownGainDiagonal = new double[derivatives * targets];
  }

  /**
   * Adds Re{H ⊙ Σ β* βᵀ}, where H is the Schur complement. The gains β have a row for each group of
   * echoes that shares H.
   */
  public void add(SchurComplement complement, ComplexMatrix gains) {
    separable &= complement.separatesTargets();
    ComplexMatrix outer = gains.adjoint().times(gains);
    ComplexMatrix schur = complement.matrix();
    int targets = outer.rows();
    for (int i = 0, entry = 0; i < knownGainDiagonal.length; i++) {
      int m = i / derivatives;
      knownGainDiagonal[i] += complement.energies()[i] * outer.re()[m * targets + m];
      for (int pair = m * targets; pair < (m + 1) * targets; pair++) {
        for (int j = 0; j < derivatives; j++, entry++) {
          matrix.data[entry] +=
              schur.re()[entry] * outer.re()[pair] - schur.im()[entry] * outer.im()[pair];
        }
      }
    }
  }

  public DMatrixRMaj matrix() {
    return matrix;
  }

  /** The inverse, or nothing if rounding would leave it meaningless. */
  public Optional<Symmetric.Inverse> inverse() {
    return separable
        ? Symmetric.invert(matrix)
            .filter(inverse -> inflation(inverse, mostInflated(inverse)) < MAX_INFLATION)
        : Optional.empty();
  }

  /**
   * The variance inflation factor of one variable, which is also how much its rounding errors are
   * magnified.
   */
  double inflation(Symmetric.Inverse inverse, int variable) {
    return inverse.inflation()[variable]
        * knownGainDiagonal[variable]
        / matrix.get(variable, variable);
  }

  /** The variable with the largest {@link #inflation}. */
  int mostInflated(Symmetric.Inverse inverse) {
    int worst = 0;
    for (int i = 1; i < knownGainDiagonal.length; i++) {
      worst = inflation(inverse, i) > inflation(inverse, worst) ? i : worst;
    }
    return worst;
  }
}
