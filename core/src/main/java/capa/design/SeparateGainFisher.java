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
 * The case of an unknown gain at each frequency. Each frequency's gains are projected out
 * separately, which leaves the Schur complement Zᴴ M Z. Here Z holds the derivative rows less their
 * least-squares fit by the response rows. Z minimises that form, so by the envelope theorem it
 * counts as constant in the gradient, and Q = Z* F⁻¹ Pᵀ P F⁻¹ Zᵀ, where P predicts the positions at
 * the horizon.
 */
final class SeparateGainFisher implements FisherAccumulator {
  private final Parameters parameters;
  private final int targets;
  private final ComplexMatrix unitGains;
  private final DMatrixRMaj prediction;

  /** The least-squares fit of the derivative rows by the response rows, at each frequency. */
  private final List<ComplexMatrix> fits = new ArrayList<>();

  private FisherInformation information;
  private ComplexMatrix squaredInverse = new ComplexMatrix(0, 0);

  SeparateGainFisher(Parameters parameters, int targets, double horizon) {
    this.parameters = parameters;
    this.targets = targets;
    unitGains = ComplexMatrix.ofRows(1, Collections.nCopies(targets, new Complex(1, 0)));
    information = new FisherInformation(parameters, targets);
    int coordinates = parameters.coordinates();
    prediction = new DMatrixRMaj(coordinates * targets, parameters.derivatives() * targets);
    for (int i = 0; i < prediction.numRows; i++) {
      int position = i / coordinates * parameters.derivatives() + i % coordinates;
      prediction.set(i, position, 1);
      if (parameters.hasVelocity()) {
        prediction.set(i, position + parameters.firstRate(), horizon);
      }
    }
  }

  @Override
  public void add(int frequency, ComplexMatrix echoGram) {
    if (frequency == 0) {
      fits.clear();
      information = new FisherInformation(parameters, targets);
    }
    SchurComplement complement = SchurComplement.of(echoGram, parameters);
    information.add(complement, unitGains);
    fits.add(complement.values().matrix().times(complement.coupling()));
  }

  @Override
  public double trace() {
    DMatrixRMaj inverse = information.inverse().map(Symmetric.Inverse::matrix).orElse(null);
    if (inverse == null) {
      return Double.POSITIVE_INFINITY;
    }
    DMatrixRMaj right = CommonOps_DDRM.multTransB(inverse, prediction, null);
    double[] squared =
        CommonOps_DDRM.mult(right, CommonOps_DDRM.mult(prediction, inverse, null), null).data;
    squaredInverse =
        new ComplexMatrix(inverse.numRows, inverse.numRows, squared, new double[squared.length]);
    return CommonOps_DDRM.trace(CommonOps_DDRM.mult(prediction, right, null));
  }

  @Override
  public ComplexMatrix weights(int frequency) {
    int[] derivativeRows = parameters.derivativeRows(targets);
    ComplexMatrix residuals = new ComplexMatrix(parameters.rows() * targets, derivativeRows.length);
    for (int i = 0; i < derivativeRows.length; i++) {
      residuals.set(derivativeRows[i], i, new Complex(1, 0));
    }
    for (int n = 0; n < targets; n++) {
      residuals.setBlock(
          parameters.rows() * n,
          0,
          fits.get(frequency).block(n, 1, 0, derivativeRows.length).times(-1));
    }
    return residuals.conjugate().times(squaredInverse).times(residuals.transpose());
  }
}
