package capa.tracking;

import static org.ejml.dense.row.CommonOps_DDRM.add;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.multTransB;

import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The state of a Kalman filter for the nearly constant velocity model (Bar-Shalom, Li and
 * Kirubarajan, Estimation with Applications to Tracking and Navigation, 2001, chapter 6).
 *
 * @param covariance 6 × 6 over x, y, z in m and their rates in m/s; zero in the rows and columns of
 *     a known axis, along which the target never moves
 */
@SuppressWarnings("ArrayRecordComponent")
public record Motion(Point position, Point velocity, double[][] covariance) {
  private static final int SIZE = 6;

  /** The state of a target that has been seen once, so that its velocity is unknown. */
  static Motion initial(Point position, Covariance spread, double velocityStd, List<Axis> known) {
    DMatrixRMaj covariance = perAxis(0, 0, 0, velocityStd * velocityStd);
    CommonOps_DDRM.insert(new DMatrixRMaj(spread.toMatrix()), covariance, 0, 0);
    return new Motion(position, new Point(0, 0, 0), without(known, covariance).get2DData());
  }

  public Covariance positionCovariance() {
    return Covariance.ofBlock(covariance, 0);
  }

  /**
   * The squared Mahalanobis distance to a point. For the true position, this is the normalised
   * estimation error squared (NEES).
   */
  public double squaredMahalanobis(Point point) {
    return Gaussian.of(positionCovariance()).squaredMahalanobis(point.minus(position));
  }

  /**
   * The Kalman prediction over t seconds, in which the velocity changes by about {@code
   * accelerationStd} · t.
   */
  Motion predicted(double t, double accelerationStd) {
    DMatrixRMaj moved = propagate(perAxis(1, t, 0, 1), new DMatrixRMaj(covariance));
    return new Motion(position.plus(velocity.times(t)), velocity, moved.get2DData())
        .withManoeuvre(t, accelerationStd * t);
  }

  /**
   * Adds the process noise of a velocity change of about {@code velocityChange} at any moment of
   * the last t seconds.
   */
  Motion withManoeuvre(double t, double velocityChange) {
    DMatrixRMaj noise = without(knownAxes(), perAxis(t * t / 3, t / 2, t / 2, 1));
    return new Motion(
        position,
        velocity,
        add(new DMatrixRMaj(covariance), velocityChange * velocityChange, noise, null).get2DData());
  }

  /**
   * The Kalman update with a measured position. It uses Joseph's form, because the measurement's
   * variance can be 1e-15 of the prediction's.
   */
  Motion updated(Point measured, Covariance noise) {
    DMatrixRMaj prior = new DMatrixRMaj(covariance);
    DMatrixRMaj weight =
        new DMatrixRMaj(Gaussian.of(positionCovariance().plus(noise)).precision().toMatrix());
    DMatrixRMaj gain = mult(CommonOps_DDRM.extract(prior, 0, SIZE, 0, 3), weight, null);
    DMatrixRMaj kept = mult(gain, CommonOps_DDRM.identity(3, SIZE), null);
    CommonOps_DDRM.subtract(CommonOps_DDRM.identity(SIZE), kept, kept);
    DMatrixRMaj posterior =
        add(propagate(kept, prior), propagate(gain, new DMatrixRMaj(noise.toMatrix())), null);
    double[] shift = mult(gain, new DMatrixRMaj(measured.minus(position).toArray()), null).data;
    return new Motion(
        position.plus(Point.of(shift)),
        velocity.plus(new Point(shift[3], shift[4], shift[5])),
        posterior.get2DData());
  }

  /** The axes along which the target cannot move. */
  public List<Axis> knownAxes() {
    return Stream.of(Axis.values())
        .filter(axis -> covariance[3 + axis.ordinal()][3 + axis.ordinal()] == 0)
        .toList();
  }

  private static DMatrixRMaj without(List<Axis> known, DMatrixRMaj covariance) {
    DMatrixRMaj kept = CommonOps_DDRM.identity(SIZE);
    for (Axis axis : known) {
      kept.set(axis.ordinal(), axis.ordinal(), 0);
      kept.set(3 + axis.ordinal(), 3 + axis.ordinal(), 0);
    }
    return propagate(kept, covariance);
  }

  /** Computes A P Aᵀ, and makes it exactly symmetric. */
  private static DMatrixRMaj propagate(DMatrixRMaj outer, DMatrixRMaj inner) {
    DMatrixRMaj product = multTransB(mult(outer, inner, null), outer, null);
    return add(0.5, product, 0.5, CommonOps_DDRM.transpose(product, null), null);
  }

  /** The matrix that acts as [a b; c d] on each axis's position and velocity. */
  private static DMatrixRMaj perAxis(double a, double b, double c, double d) {
    DMatrixRMaj matrix = new DMatrixRMaj(SIZE, SIZE);
    CommonOps_DDRM.kron(
        new DMatrixRMaj(new double[][] {{a, b}, {c, d}}), CommonOps_DDRM.identity(3), matrix);
    return matrix;
  }
}
