package capa.events;

import capa.estimation.Estimate;
import capa.estimation.VelocityEstimate;
import capa.estimation.VelocitySpectrum;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Polar;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An {@link Estimate} as users read it. The polar position and the radial velocity follow from the
 * other fields, and are not read back.
 *
 * @param rangeKnown absent if true, as is {@code directionKnown}
 */
@SuppressWarnings("ArrayRecordComponent")
record EstimateReport(
    Point position,
    Complex reflection,
    Covariance covariance,
    double strength,
    @Nullable Point error,
    @Nullable Double rcs,
    @Nullable Double power,
    @Nullable Double phase,
    boolean doubtful,
    @Nullable Boolean rangeKnown,
    @Nullable Boolean directionKnown,
    @Nullable Polar polar,
    @Nullable Point velocity,
    @Nullable Double radialVelocity,
    double @Nullable [][] stateCovariance,
    @Nullable Point velocityError,
    @Nullable VelocitySpectrum velocitySpectrum,
    double @Nullable [][] systematicCovariance) {

  EstimateReport {
    if (velocity != null && (stateCovariance == null || !isSquare(stateCovariance, 6))) {
      throw new IllegalArgumentException("has a velocity, but no 6 × 6 stateCovariance");
    }
    if (systematicCovariance != null && !isSquare(systematicCovariance, velocity == null ? 3 : 6)) {
      throw new IllegalArgumentException(
          "needs a systematicCovariance of 6 × 6 with a velocity, and of 3 × 3 without");
    }
  }

  private static boolean isSquare(double[][] matrix, int size) {
    return matrix.length == size && Arrays.stream(matrix).allMatch(row -> row.length == size);
  }

  static EstimateReport of(Estimate estimate) {
    VelocityEstimate motion = estimate.velocity();
    return new EstimateReport(
        estimate.position(),
        estimate.reflection(),
        estimate.covariance(),
        estimate.strength(),
        estimate.error(),
        estimate.rcs(),
        estimate.power(),
        estimate.phase(),
        estimate.doubtful(),
        estimate.rangeKnown() ? null : Boolean.FALSE,
        estimate.directionKnown() ? null : Boolean.FALSE,
        estimate.polar(),
        motion == null ? null : motion.value(),
        motion == null ? null : Double.valueOf(motion.radial(estimate.position())),
        motion == null ? null : motion.stateCovariance(),
        motion == null ? null : motion.error(),
        motion == null ? null : motion.spectrum(),
        estimate.systematic());
  }

  Estimate toEstimate() {
    return new Estimate(
        position,
        reflection,
        covariance,
        strength,
        error,
        rcs,
        power,
        phase,
        doubtful,
        rangeKnown == null || rangeKnown,
        directionKnown == null || directionKnown,
        velocity == null || stateCovariance == null
            ? null
            : new VelocityEstimate(velocity, stateCovariance, velocityError, velocitySpectrum),
        systematicCovariance);
  }
}
