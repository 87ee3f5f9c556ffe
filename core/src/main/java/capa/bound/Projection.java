package capa.bound;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.matrix.Symmetric;
import capa.matrix.Whitening;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * A Gram matrix with four rows a target, after the value rows have been projected out of the
 * derivative rows: what is left to tell the positions once the amplitudes are unknown.
 *
 * @param values whitens the N value rows
 * @param coupling the derivative rows' parts along the whitened value rows, N × 3N
 * @param remainder H, 3N × 3N
 * @param kept for each derivative row, the share of its energy in the remainder
 */
@SuppressWarnings("ArrayRecordComponent")
public record Projection(
    Whitening values, ComplexMatrix coupling, ComplexMatrix remainder, double[] kept) {
  /** A variance inflated beyond this has under three good digits. */
  private static final double MOST_INFLATION = 1e13;

  public static Projection of(ComplexMatrix gram) {
    int[] valueRows = valueRows(gram.rows() / Frame.ROWS);
    int[] slopeRows = slopeRows(valueRows.length);
    Whitening values = Whitening.of(gram.select(valueRows, valueRows), 1 / MOST_INFLATION);
    ComplexMatrix coupling = values.matrix().adjoint().times(gram.select(valueRows, slopeRows));
    ComplexMatrix remainder =
        gram.select(slopeRows, slopeRows).plus(-1, coupling.adjoint().times(coupling));
    double[] kept = new double[slopeRows.length];
    Arrays.setAll(kept, i -> remainder.get(i, i).re() / gram.get(slopeRows[i], slopeRows[i]).re());
    return new Projection(values, coupling, remainder, kept);
  }

  public static int[] valueRows(int targets) {
    int[] rows = new int[targets];
    Arrays.setAll(rows, n -> Frame.ROWS * n);
    return rows;
  }

  public static int[] slopeRows(int targets) {
    int[] rows = new int[3 * targets];
    Arrays.setAll(rows, i -> i + i / 3 + 1);
    return rows;
  }

  public int targetCount() {
    return kept.length / 3;
  }

  /**
   * Re{H ⊙ Σ β* βᵀ}: σ²/2 times the Fisher matrix of the positions, for amplitudes β with a row for
   * each snapshot.
   */
  public DMatrixRMaj information(ComplexMatrix amplitudes) {
    ComplexMatrix outer = amplitudes.adjoint().times(amplitudes);
    int size = kept.length;
    DMatrixRMaj information = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        int pair = i / 3 * outer.columns() + j / 3;
        int entry = i * size + j;
        information.data[entry] =
            remainder.re()[entry] * outer.re()[pair] - remainder.im()[entry] * outer.im()[pair];
      }
    }
    return information;
  }

  /** The inverse of {@link #information}; empty if rounding leaves it meaningless. */
  public Optional<Symmetric.Inverse> inverseInformation(ComplexMatrix amplitudes) {
    if (values.rank() < targetCount()) {
      return Optional.empty();
    }
    return Symmetric.invert(information(amplitudes))
        .filter(inverse -> inflation(inverse, leastCertain(inverse)) < MOST_INFLATION);
  }

  /** How many times rounding errors are magnified in one variable's variance. */
  public double inflation(Symmetric.Inverse inverse, int variable) {
    return inverse.inflation()[variable] / kept[variable];
  }

  /** The variable with the largest {@link #inflation}. */
  public int leastCertain(Symmetric.Inverse inverse) {
    int worst = 0;
    for (int i = 1; i < kept.length; i++) {
      worst = inflation(inverse, i) > inflation(inverse, worst) ? i : worst;
    }
    return worst;
  }
}
