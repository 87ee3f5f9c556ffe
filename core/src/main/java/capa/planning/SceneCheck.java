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
record SceneCheck(Scene scene, Findings findings) {
  /** A band that lies wholly this many times above or below its carrier does not belong to it. */
  private static final double FARTHEST_FROM_CARRIER = 100;

  /** Returns the arrays by their fields, if they and the waves are sound; otherwise none. */
  Map<String, ArrayGeometry> run(boolean needsTargets) {
    Map<String, ArrayGeometry> ends = ends();
    findings.positive("power", scene.power(), 1e-60, 1e60);
    Double noise = scene.statedNoise();
    if (noise != null) {
      findings.positive("noise", noise, 1e-60, 1e60);
    }
    findings.require(
        scene.samples() >= 1,
        "out-of-range",
        "samples",
        "must be at least 1, but is %d",
        scene.samples());
    findings.require(
        !scene.isOneWay() || scene.units() == Units.RADAR,
        "mixed-units",
        "link",
        "is one-way, which takes powers in W, not the paper's units");
    findings.require(
        scene.targets().size() > 0 || !needsTargets,
        "no-targets",
        "targets",
        "must list at least one target");
    new TargetsCheck(scene, ends, findings).run();
    return ends;
  }

  private Map<String, ArrayGeometry> ends() {
    boolean tuned = findings.positive("frequency", scene.frequency(), 1, 1e16);
    tuned &= findings.positive("speed", scene.speed(), 1e-3, 1e12);
    Band band = scene.band();
    boolean sound = (band == null || band(band)) && tuned;
    Map<String, Aperture> apertures = new LinkedHashMap<>();
    if (!scene.isOneWay()) {
      apertures.put("tx", scene.tx());
    }
    apertures.put("rx", scene.rx());
    for (Map.Entry<String, Aperture> end : apertures.entrySet()) {
      sound &= new ArrayCheck(scene, end.getKey(), end.getValue(), findings).run(tuned);
    }
    long rectangles =
        apertures.values().stream().filter(end -> end.shape() instanceof Shape.Rectangle).count();
    findings.appliesIf(
        scene.array() == ArrayKind.CONTINUOUS || rectangles > 0,
        "array",
        "rectangles; the other shapes are always discrete");
    Optional<Notice> slip = FrequencySlip.of(scene);
    // The paper's own scenes have always run at any frequency, and only get a warning.
    if (slip.isPresent()
        && (rectangles < apertures.size() || scene.units() != Units.PAPER || band != null)) {
      findings.add(slip.get());
      sound = false;
    }
    Map<String, ArrayGeometry> ends = new LinkedHashMap<>();
    if (sound) {
      apertures.forEach((name, aperture) -> ends.put(name, ArrayGeometry.of(scene, aperture)));
    }
    return ends;
  }

  /** Gains and spacings are the carrier's, so a band far from it is surely in the wrong unit. */
  private boolean nearCarrier(List<Double> frequencies) {
    double farthest =
        frequencies.stream()
            .max(Comparator.comparingDouble(f -> Math.abs(Math.log(f / scene.frequency()))))
            .orElseThrow();
    double ratio = Collections.max(frequencies) / scene.frequency();
    return !(scene.frequency() > 0)
        || findings.require(
            ratio > 1 / FARTHEST_FROM_CARRIER
                && Collections.min(frequencies) / scene.frequency() < FARTHEST_FROM_CARRIER,
            "unlikely-frequency",
            "band",
            "holds %.6g Hz, but the carrier is %.6g Hz; a bare number is in Hz, so write the unit, as in \"27 GHz\"",
            farthest,
            scene.frequency());
  }

  private boolean band(Band band) {
    int count = band.frequencies().size();
    long targets = scene.targets().size();
    return findings.frequencies("band", band.frequencies())
        && nearCarrier(band.frequencies())
        && findings.require(
            count > 1 || band.coherence() != Coherence.UNKNOWN_DELAY,
            "does-not-apply",
            "band.coherence",
            "is unknown-delay, which needs several frequencies")
        && findings.require(
            count * targets * targets <= Limits.BAND_WORK,
            "too-large",
            "band",
            "has %d frequencies, but with %d targets the limit is %d",
            count,
            targets,
            Limits.BAND_WORK / Math.max(1, targets * targets));
  }
}
