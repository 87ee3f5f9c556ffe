package capa.tracking;

import static org.ejml.dense.row.CommonOps_DDRM.add;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.multTransB;

import capa.scene.Covariance;
import capa.scene.Point;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The state of one target's Kalman filter.
 *
 * @param covariance 6 × 6 over x, y, z in m and their rates in m/s; zero in the rows and columns of
 *     a known axis, along which the target never moves
 */
@SuppressWarnings("ArrayRecordComponent")
public record Motion(Point position, Point velocity, double[][] covariance) {
  static final int SIZE = 6;

  static Motion of(DMatrixRMaj mean, DMatrixRMaj covariance) {
    return new Motion(
        Point.of(mean.data),
        new Point(mean.get(3), mean.get(4), mean.get(5)),
        covariance.get2DData());
  }

  public Covariance positionCovariance() {
    return Covariance.ofBlock(covariance, 0);
  }

  public Covariance velocityCovariance() {
    return Covariance.ofBlock(covariance, 3);
  }

  /** The normalised estimation error squared (NEES) of the position, given the true one. */
  public double positionNees(Point truth) {
    return nees(truth.minus(position), positionCovariance());
  }

  /** The same for the velocity. */
  public double velocityNees(Point truth) {
    return nees(truth.minus(velocity), velocityCovariance());
  }

  DMatrixRMaj mean() {
    return column(position, velocity);
  }

  /** A position and a velocity in the order of the state. */
  static DMatrixRMaj column(Point position, Point velocity) {
    return new DMatrixRMaj(
        new double[] {
          position.x(), position.y(), position.z(), velocity.x(), velocity.y(), velocity.z()
        });
  }

  /** Computes A P Aᵀ, and makes it exactly symmetric. */
  static DMatrixRMaj propagate(DMatrixRMaj outer, DMatrixRMaj inner) {
    DMatrixRMaj product = multTransB(mult(outer, inner, null), outer, null);
    return add(0.5, product, 0.5, CommonOps_DDRM.transpose(product, null), null);
  }

  private static double nees(Point error, Covariance covariance) {
    return Gaussian.of(new DMatrixRMaj(covariance.toMatrix())).squaredMahalanobis(error.toArray());
  }
}
