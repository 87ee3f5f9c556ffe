package capa.estimation.diagnose;

import capa.estimation.fit.Fit;
import capa.model.Scatterer;
import capa.scene.Covariance;
import capa.scene.Point;

/**
 * How far one target can be trusted.
 *
 * @param covariance the bound at the estimate, widened for clutter and for the model's error
 * @param doubtful whether clutter, multiple scattering or the model's error could explain it
 * @param extended whether it is too unlike a point to have one position
 * @param hasRange whether the echo tells its range from the receiver
 * @param hasDirection whether the echo tells its direction
 * @param fit the fit of its group, in which it has the index {@code inFit}
 */
public record Assessment(
    Scatterer target,
    Covariance covariance,
    boolean doubtful,
    boolean extended,
    boolean hasRange,
    boolean hasDirection,
    Fit fit,
    int inFit) {
  public Point position() {
    return target.position();
  }
}
