package capa.scenario;

import capa.scene.Scene;
import java.math.BigDecimal;
import java.util.Optional;

/**
 * Detects a radio frequency that was given as a bare number, and was surely meant in GHz or MHz.
 */
public final class FrequencySlip {

  /** Below this many Hz a wavelength is kilometres long. */
  private static final double MIN_HERTZ = 1e5;

  /** Radio frequencies are written as up to a thousand GHz, and larger numbers are MHz. */
  private static final double MAX_GIGAHERTZ = 1e3;

  private FrequencySlip() {}

  public static Optional<Notice> of(Scene scene) {
    double frequency = scene.frequency();
    if (!(frequency > 0 && frequency < MIN_HERTZ) || scene.speed() != Scene.LIGHT_SPEED) {
      return Optional.empty();
    }
    String number = BigDecimal.valueOf(frequency).stripTrailingZeros().toPlainString();
    return Optional.of(
        Notice.of(
            "unlikely-frequency",
            "frequency",
            "is %s Hz, a wavelength of %.0f km; did you mean %s %s? A bare number is in Hz, and sound needs its speed",
            number,
            scene.wavelength() / 1000,
            number,
            frequency <= MAX_GIGAHERTZ ? "GHz" : "MHz"));
  }
}
