package capa.envelope;

import capa.scene.Covariance;
import capa.scene.Point;

/**
 * One target of an {@link EnvelopeFit}.
 *
 * @param modelError what its covariance has beyond that of a point in white noise
 * @param energy of its echo
 * @param doubtful whether clutter, multiple scattering or the model's error could explain it
 * @param extended whether it is too unlike a point to have one position
 */
public record Sighting(
    Point position, Covariance modelError, double energy, boolean doubtful, boolean extended) {}
