package capa.design;

import capa.bound.FisherInformation;
import capa.bound.SchurComplement;
import capa.matrix.ComplexMatrix;
import capa.matrix.Symmetric;
import capa.model.Parameters;
import capa.scene.Complex;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * For a gain at each frequency. Each frequency's gains are projected out on their own, which leaves
 * Zᴴ M Z, with Z the slope rows less their fit by the value rows. Z minimises that, so it may be
 * held still, and Q = Z* F⁻² Zᵀ.
 */
final class SeparateGainFisher implements Fisher {
  private final Parameters parameters;
  private final int targets;
  private final ComplexMatrix unitGains;

  /** Each frequency's fit of the slope rows by the value rows. */
  private final List<ComplexMatrix> fits = new ArrayList<>();

  private FisherInformation information;
  private ComplexMatrix squaredInverse = new ComplexMatrix(0, 0);

  SeparateGainFisher(Parameters parameters, int targets) {
    this.parameters = parameters;
    this.targets = targets;
    unitGains = ComplexMatrix.ofRows(1, Collections.nCopies(targets, new Complex(1, 0)));
    information = new FisherInformation(parameters, targets);
  }

  @Override
  public void add(int frequency, ComplexMatrix echoGram) {
    if (frequency == 0) {
      fits.clear();
      information = new FisherInformation(parameters, targets);
    }
    SchurComplement projection = SchurComplement.of(echoGram, parameters);
    information.add(projection, unitGains);
    fits.add(projection.values().matrix().times(projection.coupling()));
  }

  @Override
  public double trace() {
    DMatrixRMaj inverse = information.inverse().map(Symmetric.Inverse::matrix).orElse(null);
    if (inverse == null) {
      return Double.POSITIVE_INFINITY;
    }
    double[] squared = CommonOps_DDRM.mult(inverse, inverse, null).data;
    squaredInverse =
        new ComplexMatrix(inverse.numRows, inverse.numRows, squared, new double[squared.length]);
    return CommonOps_DDRM.trace(inverse);
  }

  @Override
  public ComplexMatrix weights(int frequency) {
    int[] slopeRows = parameters.derivativeRows(targets);
    ComplexMatrix rests = new ComplexMatrix(parameters.rows() * targets, slopeRows.length);
    for (int i = 0; i < slopeRows.length; i++) {
      rests.set(slopeRows[i], i, new Complex(1, 0));
    }
    for (int n = 0; n < targets; n++) {
      rests.setBlock(
          parameters.rows() * n, 0, fits.get(frequency).block(n, 1, 0, slopeRows.length).times(-1));
    }
    return rests.conjugate().times(squaredInverse).times(rests.transpose());
  }
}
