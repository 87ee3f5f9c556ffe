package capa.bound;

import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.model.Parameters;
import java.util.Arrays;

/**
 * The Schur complement of the responses' block in a Gram matrix of responses and derivatives. It is
 * the Gram matrix of the derivatives after the responses have been projected out, and so is the
 * information on the positions that remains when the gains are unknown.
 *
 * @param values whitens the responses of the N targets
 * @param coupling the components of the derivatives along the whitened responses
 * @param matrix the Schur complement H itself, with a row for each derivative
 * @param energies the squared norm of each derivative before the projection
 */
@SuppressWarnings("ArrayRecordComponent")
public record SchurComplement(
    Whitening values, ComplexMatrix coupling, ComplexMatrix matrix, double[] energies) {

  public static SchurComplement of(ComplexMatrix gram, Parameters parameters) {
    int[] responseRows = parameters.responseRows(gram.rows() / parameters.rows());
    return of(gram, responseRows, parameters.derivativeRows(responseRows.length));
  }

  /** The complement of the rows whose gains are unknown, over some other rows. */
  public static SchurComplement of(ComplexMatrix gram, int[] responseRows, int[] derivativeRows) {
    Whitening values =
        Whitening.of(gram.select(responseRows, responseRows), 1 / FisherInformation.MAX_INFLATION);
    ComplexMatrix coupling =
        values.matrix().adjoint().times(gram.select(responseRows, derivativeRows));
    ComplexMatrix complement =
        gram.select(derivativeRows, derivativeRows).plus(-1, coupling.adjoint().times(coupling));
    double[] energies = new double[derivativeRows.length];
    Arrays.setAll(energies, i -> gram.get(derivativeRows[i], derivativeRows[i]).re());
    return new SchurComplement(values, coupling, complement, energies);
  }

  /** Whether every target's gain can be told from the others'. */
  public boolean separatesTargets() {
    return values.rank() == values.matrix().rows();
  }
}
