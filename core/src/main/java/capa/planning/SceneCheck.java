package capa.planning;

import capa.model.ArrayGeometry;
import capa.scenario.FrequencySlip;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Band;
import capa.scene.Coherence;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Units;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Checks the physical set-up. */
record SceneCheck(Scene scene, Violations violations) {
  /** A band that lies wholly this many times above or below its carrier does not belong to it. */
  private static final double MAX_CARRIER_RATIO = 100;

  /** Sound in air is over three times as fast as this, in m/s, while most targets are slower. */
  private static final double SLOW_WAVE = 100;

  /** Above this frequency, in Hz, no slow wave is used for sensing. */
  private static final double RADIO = 1e6;

  /** The doubt about a wave so slow that a target's velocity was probably meant. */
  static Optional<Notice> slowWave(Scene scene) {
    return scene.speed() < SLOW_WAVE
        ? Optional.of(
            Notice.of(
                "unlikely-speed",
                "speed",
                "is %.4g m/s, but it is the speed of the wave, such as 343 m/s for sound; for a moving target give targets[].velocity and timing",
                scene.speed()))
        : Optional.empty();
  }

  /**
   * Returns the arrays by their field names. The map is empty unless the arrays, the frequencies
   * and the speed are all valid.
   */
  Map<String, ArrayGeometry> run(boolean needsTargets) {
    Map<String, ArrayGeometry> arrays = arrays();
    violations.positive("power", scene.power(), 1e-60, 1e60);
    Double noise = scene.statedNoise();
    if (noise != null) {
      violations.positive("noise", noise, 1e-60, 1e60);
    }
    violations.require(
        scene.samples() >= 1,
        "out-of-range",
        "samples",
        "must be at least 1, but is %d",
        scene.samples());
    violations.require(
        !scene.isOneWay() || scene.units() == Units.RADAR,
        "mixed-units",
        "link",
        "is one-way, which takes powers in W, not the paper's units");
    violations.require(
        scene.targets().size() > 0 || !needsTargets,
        "no-targets",
        "targets",
        "must list at least one target");
    new TargetsCheck(scene, arrays, violations).run();
    return arrays;
  }

  private Map<String, ArrayGeometry> arrays() {
    boolean hasWavelength = violations.positive("frequency", scene.frequency(), 1, 1e16);
    hasWavelength &= violations.positive("speed", scene.speed(), 1e-3, 1e12);
    // Ripples on water are that slow, so the doubt is only a warning unless the scene is a radar's
    // with pulses.
    Optional<Notice> slow = slowWave(scene);
    if (hasWavelength && slow.isPresent() && scene.frequency() > RADIO && scene.timing() != null) {
      violations.add(slow.get());
      return Map.of();
    }
    Band band = scene.band();
    boolean valid = (band == null || band(band)) && hasWavelength;
    Map<String, Aperture> apertures = new LinkedHashMap<>();
    if (!scene.isOneWay()) {
      apertures.put("tx", scene.tx());
    }
    apertures.put("rx", scene.rx());
    for (Map.Entry<String, Aperture> entry : apertures.entrySet()) {
      valid &=
          new ArrayCheck(scene, entry.getKey(), entry.getValue(), violations).run(hasWavelength);
    }
    long rectangles =
        apertures.values().stream()
            .filter(entry -> entry.shape() instanceof Shape.Rectangle)
            .count();
    violations.appliesIf(
        scene.array() == ArrayKind.CONTINUOUS || rectangles > 0,
        "array",
        "rectangles; the other shapes are always discrete");
    Optional<Notice> slip = FrequencySlip.of(scene);
    // A scene of the paper's kind is accepted at any frequency, and only gets a warning.
    if (slip.isPresent()
        && (rectangles < apertures.size() || scene.units() != Units.PAPER || band != null)) {
      violations.add(slip.get());
      valid = false;
    }
    Map<String, ArrayGeometry> arrays = new LinkedHashMap<>();
    if (valid) {
      apertures.forEach((name, aperture) -> arrays.put(name, ArrayGeometry.of(scene, aperture)));
    }
    return arrays;
  }

  /**
   * Gains and spacings are those of the carrier, so a band that lies far from it is surely in the
   * wrong unit.
   */
  private boolean nearCarrier(List<Double> frequencies) {
    double farthest =
        frequencies.stream()
            .max(Comparator.comparingDouble(f -> Math.abs(Math.log(f / scene.frequency()))))
            .orElseThrow();
    double ratio = Collections.max(frequencies) / scene.frequency();
    return !(scene.frequency() > 0)
        || violations.require(
            ratio > 1 / MAX_CARRIER_RATIO
                && Collections.min(frequencies) / scene.frequency() < MAX_CARRIER_RATIO,
            "unlikely-frequency",
            "band",
            "holds %.6g Hz, but the carrier is %.6g Hz; a bare number is in Hz, so write the unit, as in \"27 GHz\"",
            farthest,
            scene.frequency());
  }

  private boolean band(Band band) {
    int count = band.frequencies().size();
    long targets = scene.targets().size();
    return violations.frequencies("band", band.frequencies())
        && nearCarrier(band.frequencies())
        && violations.require(
            count > 1 || band.coherence() != Coherence.UNKNOWN_DELAY,
            "does-not-apply",
            "band.coherence",
            "is unknown-delay, which needs several frequencies")
        && violations.require(
            count * targets * targets <= Limits.BAND_WORK,
            "too-large",
            "band",
            "has %d frequencies, but with %d targets the limit is %d",
            count,
            targets,
            Limits.BAND_WORK / Math.max(1, targets * targets));
  }
}
