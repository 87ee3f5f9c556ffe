package capa.estimation;

import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Point;
import org.jspecify.annotations.Nullable;

/**
 * One estimated target.
 *
 * @param covariance the bound at the estimate, widened where the residual shows model error
 * @param strength the energy of its echo over the noise density, in dB
 * @param error the estimate minus the true position, where that is known
 */
public record Estimate(
    Point position,
    Complex reflection,
    Covariance covariance,
    double strength,
    @Nullable Point error) {}
