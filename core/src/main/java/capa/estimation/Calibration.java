package capa.estimation;

import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Units;
import java.util.List;

/**
 * What an echo's gains and noise mean in a scenario's units.
 *
 * @param unitGain {@link Scene#channelGain} for one target
 * @param listed how many targets the scenario lists, which the paper's 1/√N counts
 * @param looks how many repeats were averaged
 * @param noiseStated whether the reception's noise is known
 */
public record Calibration(
    Quantity quantity, double unitGain, int listed, long looks, boolean noiseStated) {

  /** What a gain tells of its target. */
  public enum Quantity {
    /** Only its echo's amplitude. */
    AMPLITUDE,
    REFLECTION,
    CROSS_SECTION,
    POWER
  }

  public static Calibration of(Scene scene) {
    Quantity quantity =
        scene.units() == Units.PAPER
            ? Quantity.REFLECTION
            : scene.isOneWay() ? Quantity.POWER : Quantity.CROSS_SECTION;
    return new Calibration(
        quantity,
        scene.withTargets(List.of()).channelGain(),
        scene.targets().size(),
        scene.samples(),
        scene.statedNoise() != null);
  }

  /** For samples of unknown scale. */
  public static Calibration none(boolean noiseStated) {
    return new Calibration(Quantity.AMPLITUDE, 1, 0, 1, noiseStated);
  }

  Calibration withUnknownNoise() {
    return new Calibration(quantity, unitGain, listed, looks, false);
  }

  /** With the currents unknown, a gain is only an amplitude. */
  Calibration withoutCurrents() {
    return new Calibration(Quantity.AMPLITUDE, 1, 0, looks, noiseStated);
  }

  /**
   * The estimate of one of {@code found} targets.
   *
   * @param phased whether the gain's phase is the target's own
   */
  Estimate estimate(
      Point position,
      Complex gain,
      boolean phased,
      int found,
      Covariance covariance,
      double strength,
      boolean doubtful) {
    double channelGain =
        quantity == Quantity.REFLECTION
            ? unitGain / Math.sqrt(listed > 0 ? listed : found)
            : unitGain;
    Complex reflection = gain.times(1 / channelGain);
    Double size = reflection.absSquared();
    Double phase = Math.toDegrees(StrictMath.atan2(reflection.im(), reflection.re()));
    boolean physical = quantity == Quantity.CROSS_SECTION || quantity == Quantity.POWER;
    return new Estimate(
        position,
        reflection,
        covariance,
        strength,
        null,
        quantity == Quantity.CROSS_SECTION ? size : null,
        quantity == Quantity.POWER ? size : null,
        physical && phased ? phase : null,
        doubtful);
  }
}
