package capa.estimation;

import capa.scene.Complex;
import capa.scene.Scene;
import capa.scene.Units;
import java.util.List;

/**
 * What a fit's gains and noise mean in a scenario's units.
 *
 * @param unitGain {@link Scene#channelGain} for one target
 * @param listed how many targets the scenario lists, which the paper's 1/√N counts
 * @param repeats how many repeats of the echo were averaged
 */
public record GainScale(Meaning meaning, double unitGain, int listed, long repeats) {
  /** The scale of samples whose units are not known. */
  static final GainScale NONE = new GainScale(Meaning.AMPLITUDE, 1, 0, 1);

  /** What a gain tells of its target. */
  enum Meaning {
    /** It tells only the amplitude of the echo. */
    AMPLITUDE,
    REFLECTION,
    CROSS_SECTION,
    POWER
  }

  static GainScale of(Scene scene) {
    Meaning meaning =
        scene.units() == Units.PAPER
            ? Meaning.REFLECTION
            : scene.isOneWay() ? Meaning.POWER : Meaning.CROSS_SECTION;
    return new GainScale(
        meaning,
        scene.withTargets(List.of()).channelGain(),
        scene.targets().size(),
        scene.timing() == null ? scene.samples() : 1);
  }

  GainScale withoutCurrents() {
    return new GainScale(Meaning.AMPLITUDE, 1, 0, repeats);
  }

  /** The reflection of one of {@code found} targets. */
  Complex reflection(Complex gain, int found) {
    return gain.times(
        (meaning == Meaning.REFLECTION ? Math.sqrt(listed > 0 ? listed : found) : 1) / unitGain);
  }
}
