package capa.tracking;

import static org.ejml.dense.row.CommonOps_DDRM.add;
import static org.ejml.dense.row.CommonOps_DDRM.identity;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.multTransB;
import static org.ejml.dense.row.CommonOps_DDRM.subtract;

import org.ejml.data.DMatrixRMaj;

/** How a measurement differs from a prediction, and the Kalman update that follows from it. */
final class Innovation {
  private final Motion prior;
  private final DMatrixRMaj observation;
  private final DMatrixRMaj noise;
  private final DMatrixRMaj residual;
  private final Gaussian distribution;

  /**
   * Compares a prediction with a measurement of the state's first rows, which are the position
   * alone or also the velocity.
   */
  Innovation(Motion prior, DMatrixRMaj measured, DMatrixRMaj noise) {
    this.prior = prior;
    this.noise = noise;
    observation = identity(measured.numRows, Motion.SIZE);
    residual = subtract(measured, mult(observation, prior.mean(), null), null);
    distribution =
        Gaussian.of(
            add(Motion.propagate(observation, new DMatrixRMaj(prior.covariance())), noise, null));
  }

  double squaredMahalanobis() {
    return distribution.squaredMahalanobis(residual.data);
  }

  /** −2 ln of the measurement's likelihood, less a constant. */
  double cost() {
    return squaredMahalanobis() + distribution.logDeterminant();
  }

  /** This uses Joseph's form, because the measurement's variance can be 1e-15 of the prior's. */
  Motion posterior() {
    DMatrixRMaj covariance = new DMatrixRMaj(prior.covariance());
    DMatrixRMaj gain =
        mult(multTransB(covariance, observation, null), distribution.precision(), null);
    DMatrixRMaj kept = subtract(identity(Motion.SIZE), mult(gain, observation, null), null);
    return Motion.of(
        add(prior.mean(), mult(gain, residual, null), null),
        add(Motion.propagate(kept, covariance), Motion.propagate(gain, noise), null));
  }
}
