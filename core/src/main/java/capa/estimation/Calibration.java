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
    GainMeaning meaning, double unitGain, int listed, long looks, boolean noiseStated) {

  public static Calibration of(Scene scene) {
    GainMeaning meaning =
        scene.units() == Units.PAPER
            ? GainMeaning.REFLECTION
            : scene.isOneWay() ? GainMeaning.POWER : GainMeaning.CROSS_SECTION;
    return new Calibration(
        meaning,
        scene.withTargets(List.of()).channelGain(),
        scene.targets().size(),
        scene.samples(),
        scene.statedNoise() != null);
  }

  /** For samples of unknown scale. */
  public static Calibration none(boolean noiseStated) {
    return new Calibration(GainMeaning.AMPLITUDE, 1, 0, 1, noiseStated);
  }

  Calibration withUnknownNoise() {
    return new Calibration(meaning, unitGain, listed, looks, false);
  }

  /** With the currents unknown, a gain is only an amplitude. */
  Calibration withoutCurrents() {
    return new Calibration(GainMeaning.AMPLITUDE, 1, 0, looks, noiseStated);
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
        meaning == GainMeaning.REFLECTION
            ? unitGain / Math.sqrt(listed > 0 ? listed : found)
            : unitGain;
    Complex reflection = gain.times(1 / channelGain);
    Double size = reflection.absSquared();
    Double phase = Math.toDegrees(StrictMath.atan2(reflection.im(), reflection.re()));
    boolean physical = meaning == GainMeaning.CROSS_SECTION || meaning == GainMeaning.POWER;
    return new Estimate(
        position,
        reflection,
        covariance,
        strength,
        null,
        meaning == GainMeaning.CROSS_SECTION ? size : null,
        meaning == GainMeaning.POWER ? size : null,
        physical && phased ? phase : null,
        doubtful);
  }
}
