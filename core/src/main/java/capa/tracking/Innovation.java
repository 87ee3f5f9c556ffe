package capa.tracking;

import static org.ejml.dense.row.CommonOps_DDRM.add;
import static org.ejml.dense.row.CommonOps_DDRM.identity;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.multTransB;
import static org.ejml.dense.row.CommonOps_DDRM.subtract;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** How a measurement differs from a prediction, and the Kalman update that follows from it. */
final class Innovation {
  /** The 32nd power gives the largest of six eigenvalues to within 6 %. */
  private static final int SQUARINGS = 5;

  private final Motion prior;
  private final DMatrixRMaj observation;
  private final DMatrixRMaj noise;
  private final double @Nullable [][] systematic;
  private final DMatrixRMaj residual;
  private final Gaussian distribution;

  /**
   * Compares a prediction with a measurement of the state's first rows, which are the position
   * alone or also the velocity.
   *
   * @param systematic the part of the noise that comes from the elements' errors, if they have any
   */
  Innovation(
      Motion prior, DMatrixRMaj measured, DMatrixRMaj noise, double @Nullable [][] systematic) {
    this.systematic = systematic;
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
    DMatrixRMaj updated =
        add(Motion.propagate(kept, covariance), Motion.propagate(gain, noise), null);
    if (systematic != null) {
      DMatrixRMaj cross =
          multTransB(
              mult(kept, correlation(covariance, new DMatrixRMaj(systematic)), null), gain, null);
      updated = add(updated, add(cross, CommonOps_DDRM.transpose(cross, null), null), null);
    }
    return Motion.of(add(prior.mean(), mult(gain, residual, null), null), updated);
  }

  /**
   * The covariance C of the prediction's error with the measurement's. The earlier looks had the
   * same systematic error, so C is that error's own covariance, and the update does not average it
   * away. The gain still ignores C, because the error changes as a target moves on to other beams.
   */
  private DMatrixRMaj correlation(DMatrixRMaj predicted, DMatrixRMaj shared) {
    DMatrixRMaj cross = CommonOps_DDRM.multTransA(observation, shared, null);
    // No canonical correlation may exceed 1. The trace of a high power bounds the largest from
    // above.
    DMatrixRMaj power =
        mult(
            Gaussian.of(predicted).precision(),
            Motion.propagate(cross, Gaussian.of(noise).precision()),
            null);
    double scale = Math.max(1, CommonOps_DDRM.trace(power));
    CommonOps_DDRM.divide(power, scale);
    for (int i = 0; i < SQUARINGS; i++) {
      power = mult(power, power, null);
    }
    double largest =
        scale * Math.pow(Math.abs(CommonOps_DDRM.trace(power)), 1.0 / (1 << SQUARINGS));
    CommonOps_DDRM.divide(cross, Math.sqrt(Math.max(1, largest)));
    return cross;
  }
}
