package capa.tracking;

import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The nearly constant velocity model (Bar-Shalom, Li and Kirubarajan, Estimation with Applications
 * to Tracking and Navigation, 2001, chapter 6). Its acceleration is white noise within a step, and
 * not constant over it. So the state's velocity is the instantaneous one, which Doppler measures,
 * and two exact velocities still leave the distance between them uncertain.
 *
 * @param accelerationStd of each axis's mean acceleration during a step, in m/s²
 * @param velocityStd of each axis of a velocity that has not been measured, in m/s
 * @param known the axes along which no target moves
 */
record MotionModel(double accelerationStd, double velocityStd, List<Axis> known) {

  /** The state of a target whose velocity is only guessed. */
  Motion initial(Point position, Covariance spread, Point velocity) {
    DMatrixRMaj covariance = perAxis(0, 0, 0, velocityStd * velocityStd);
    CommonOps_DDRM.insert(new DMatrixRMaj(spread.toMatrix()), covariance, 0, 0);
    return new Motion(position, velocity, onUnknownAxes(covariance).get2DData());
  }

  /** The Kalman prediction over t seconds. */
  Motion predicted(Motion motion, double t) {
    DMatrixRMaj moved = Motion.propagate(perAxis(1, t, 0, 1), new DMatrixRMaj(motion.covariance()));
    Point position = motion.position().plus(motion.velocity().times(t));
    return withVelocityChange(
        new Motion(position, motion.velocity(), moved.get2DData()), t, accelerationStd * t);
  }

  /** Allows for a sudden turn in the last t seconds, whose size is in units of velocityStd. */
  Motion withManoeuvre(Motion motion, double t, double size) {
    return withVelocityChange(motion, t, size * velocityStd);
  }

  /** Adds the process noise of a velocity change at any moment of the last t seconds. */
  private Motion withVelocityChange(Motion motion, double t, double std) {
    DMatrixRMaj noise = onUnknownAxes(perAxis(t * t / 3, t / 2, t / 2, 1));
    return Motion.of(
        motion.mean(),
        CommonOps_DDRM.add(new DMatrixRMaj(motion.covariance()), std * std, noise, null));
  }

  private DMatrixRMaj onUnknownAxes(DMatrixRMaj covariance) {
    DMatrixRMaj kept = CommonOps_DDRM.identity(Motion.SIZE);
    for (Axis axis : known) {
      kept.set(axis.ordinal(), axis.ordinal(), 0);
      kept.set(3 + axis.ordinal(), 3 + axis.ordinal(), 0);
    }
    return Motion.propagate(kept, covariance);
  }

  /** The matrix that acts as [a b; c d] on each axis's position and velocity. */
  private static DMatrixRMaj perAxis(double a, double b, double c, double d) {
    DMatrixRMaj matrix = new DMatrixRMaj(Motion.SIZE, Motion.SIZE);
    CommonOps_DDRM.kron(
        new DMatrixRMaj(new double[][] {{a, b}, {c, d}}), CommonOps_DDRM.identity(3), matrix);
    return matrix;
  }
}
