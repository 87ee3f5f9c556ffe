package capa.estimation;

import capa.scene.Covariance;
import capa.scene.Point;
import org.jspecify.annotations.Nullable;

/**
 * The estimated motion of one target.
 *
 * @param value in m/s
 * @param stateCovariance of x, y, z, vx, vy and vz. Its first block is the position's covariance
 * @param error the estimate minus the true velocity, where that is known
 * @param spectrum the likelihood along the radial velocity, if spectra were asked for
 */
@SuppressWarnings("ArrayRecordComponent")
public record VelocityEstimate(
    Point value,
    double[][] stateCovariance,
    @Nullable Point error,
    @Nullable VelocitySpectrum spectrum) {
  /** The covariance of the velocity, in m²/s². */
  public Covariance covariance() {
    return Covariance.ofBlock(stateCovariance, 3);
  }

  /** The part that leads away from the scene's origin, for a target at a position. */
  public double radial(Point position) {
    return position.length() > 0 ? value.dot(position.unit()) : 0;
  }

  /** This estimate with its error from a true velocity. */
  public VelocityEstimate comparedWith(Point truth) {
    return new VelocityEstimate(value, stateCovariance, value.minus(truth), spectrum);
  }
}
