package capa.bound;

import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.model.Parameters;
import java.util.Arrays;

/**
 * A Gram matrix over the targets' parameters, after the value rows have been projected out of the
 * slope rows: what is left to tell the positions once the gains are unknown.
 *
 * @param values whitens the N value rows
 * @param coupling the slope rows' parts along the whitened value rows
 * @param matrix H, over the slope rows
 * @param energies each slope row's, before the projection
 */
@SuppressWarnings("ArrayRecordComponent")
public record SchurComplement(
    Whitening values, ComplexMatrix coupling, ComplexMatrix matrix, double[] energies) {

  public static SchurComplement of(ComplexMatrix gram, Parameters parameters) {
    int[] valueRows = parameters.responseRows(gram.rows() / parameters.rows());
    int[] slopeRows = parameters.derivativeRows(valueRows.length);
    Whitening values =
        Whitening.of(gram.select(valueRows, valueRows), 1 / FisherInformation.MAX_INFLATION);
    ComplexMatrix coupling = values.matrix().adjoint().times(gram.select(valueRows, slopeRows));
    ComplexMatrix remainder =
        gram.select(slopeRows, slopeRows).plus(-1, coupling.adjoint().times(coupling));
    double[] energies = new double[slopeRows.length];
    Arrays.setAll(energies, i -> gram.get(slopeRows[i], slopeRows[i]).re());
    return new SchurComplement(values, coupling, remainder, energies);
  }

  /** Whether every target's gain can be told from the others'. */
  public boolean separatesTargets() {
    return values.rank() == values.matrix().rows();
  }
}
