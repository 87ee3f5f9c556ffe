package capa.estimation.diagnose;

import capa.estimation.fit.Fit;
import capa.model.Scatterer;
import capa.scene.Covariance;
import capa.scene.Point;
import org.jspecify.annotations.Nullable;

/**
 * How far one target can be trusted.
 *
 * @param stateCovariance the bound on the position and on any velocity at the estimate, widened for
 *     clutter and for the model's error
 * @param systematic the part of it that the elements' errors cause, if they have any
 * @param doubtful whether clutter, multiple scattering or the model's error could explain it
 * @param extended whether it is too unlike a point to have one position
 * @param hasRange whether the echo tells its range from the receiver
 * @param hasDirection whether the echo tells its direction
 * @param fit the fit of its group, in which it has the index {@code inFit}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Assessment(
    Scatterer target,
    double[][] stateCovariance,
    double @Nullable [][] systematic,
    boolean doubtful,
    boolean extended,
    boolean hasRange,
    boolean hasDirection,
    Fit fit,
    int inFit) {
  public Point position() {
    return target.position();
  }

  /** The covariance of the position. */
  public Covariance covariance() {
    return Covariance.ofBlock(stateCovariance, 0);
  }
}
