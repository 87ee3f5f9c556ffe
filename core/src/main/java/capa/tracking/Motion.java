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
 * A Kalman filter's belief about a target that moves at a nearly constant velocity.
 *
 * @param covariance 6 × 6 over x, y, z in m and their rates in m/s; zero in the rows and columns of
 *     a known axis, along which the target never moves
 */
@SuppressWarnings("ArrayRecordComponent")
public record Motion(Point position, Point velocity, double[][] covariance) {
  private static final int SIZE = 6;

  /** A target seen once, whose velocity is unknown. */
  static Motion first(Point position, Covariance spread, double velocityStd, List<Axis> known) {
    DMatrixRMaj covariance = perAxis(0, 0, 0, velocityStd * velocityStd);
    CommonOps_DDRM.insert(new DMatrixRMaj(spread.toMatrix()), covariance, 0, 0);
    return new Motion(position, new Point(0, 0, 0), without(known, covariance).get2DData());
  }

  public Covariance positionCovariance() {
    return Covariance.ofBlock(covariance, 0);
  }

  /** The squared distance to a point in standard deviations: for the true position, the NEES. */
  public double squaredDeviations(Point point) {
    return Gaussian.of(positionCovariance()).squaredDeviations(point.minus(position));
  }

  /** Moves on by t seconds, in which the velocity changes by about {@code accelerationStd} · t. */
  Motion predicted(double t, double accelerationStd) {
    DMatrixRMaj moved = sandwich(perAxis(1, t, 0, 1), new DMatrixRMaj(covariance));
    return new Motion(position.plus(velocity.times(t)), velocity, moved.get2DData())
        .jolted(t, accelerationStd * t);
  }

  /** Allows for a change of velocity of about {@code jolt} at any moment of the last t seconds. */
  Motion jolted(double t, double jolt) {
    DMatrixRMaj noise = without(knownAxes(), perAxis(t * t / 3, t / 2, t / 2, 1));
    return new Motion(
        position, velocity, add(new DMatrixRMaj(covariance), jolt * jolt, noise, null).get2DData());
  }

  /** Takes in a measured position, in Joseph's form: the noise can be 1e-15 of the prediction's. */
  Motion updated(Point measured, Covariance noise) {
    DMatrixRMaj prior = new DMatrixRMaj(covariance);
    DMatrixRMaj weight =
        new DMatrixRMaj(Gaussian.of(positionCovariance().plus(noise)).precision().toMatrix());
    DMatrixRMaj gain = mult(CommonOps_DDRM.extract(prior, 0, SIZE, 0, 3), weight, null);
    DMatrixRMaj kept = mult(gain, CommonOps_DDRM.identity(3, SIZE), null);
    CommonOps_DDRM.subtract(CommonOps_DDRM.identity(SIZE), kept, kept);
    DMatrixRMaj posterior =
        add(sandwich(kept, prior), sandwich(gain, new DMatrixRMaj(noise.toMatrix())), null);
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
    return sandwich(kept, covariance);
  }

  /** A P Aᵀ, exactly symmetric. */
  private static DMatrixRMaj sandwich(DMatrixRMaj outer, DMatrixRMaj inner) {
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
