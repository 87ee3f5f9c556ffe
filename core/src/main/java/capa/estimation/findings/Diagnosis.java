package capa.estimation.findings;

import capa.scenario.Notice;
import java.util.List;
import java.util.Locale;

/** The kinds of {@link Finding}, each with its warning's code, field and message. */
public enum Diagnosis {
  KNOWN_BY_DEFAULT(
      "known-by-default",
      "estimation.region",
      "is not given, and the antennas lie on a line or a ring, so the targets are taken to have the same %s as the antennas"),
  DEAD_CHANNELS(
      "dead-cells",
      "%s",
      "has %d dead %s of %d%s, which hold NaN or exactly 0 and were left out; check their wiring or the export"),
  DEAD_SAMPLES(
      "dead-cells",
      "%s",
      "has %d dead samples of %d, which hold NaN or exactly 0 and were left out; check the instrument or the export"),
  OPPOSITE_PHASE(
      "opposite-phase",
      "echo",
      "focuses far better once conjugated, so its phase grows with distance as exp(+jkd), and it was read that way; conjugate it, or give --phase-convention plus"),
  ASSUMED_PHASE(
      "assumed-phase",
      "echo",
      "was assumed to have the phase exp(−jkd), but exp(+jkd), which many radar boards use, fits as well. That would put the strongest target at %s; give --phase-convention minus or plus"),
  NOT_COHERENT(
      "not-coherent",
      "band.coherence",
      "is rejected by the echo, whose delays and wavefronts disagree, as when the source's spectrum is unknown, when cables, antennas or resonant targets add delay, or when the speed is wrong; each frequency was given a gain of its own. Set it to none, or divide by a reference"),
  CURRENT_UNKNOWN(
      "current-unknown",
      "band.coherence",
      "cannot be used without the currents that were sent, so each frequency has a gain of its own and the delay tells nothing; list the targets that the design aimed at, or give the design"),
  CURRENT_MISMATCH(
      "current-mismatch", "design", "%s, so the targets are estimated from the receiver alone"),
  DIRECT_PATH(
      "direct-path",
      "echo",
      "is mostly what went straight from the transmitter to the receiver; that was fitted and taken out, which can hide weak targets. Give a recording of the empty scene as background"),
  UNCALIBRATED(
      "uncalibrated",
      "echo",
      "is explained better by errors of about %.1f dB and %.0f° in the gains of its %s than by many targets at one range. The errors were fitted too, and the error bars allow for them. Calibrate with a reference and its referencePosition, or state tx.errors and rx.errors. Transmitters that take turns show a moving target in the same way"),
  NOT_A_POINT(
      "not-a-point",
      "echo",
      "comes from a source near %s that is no point, such as a large antenna or object, so that position is only where it focuses best; judge its extent from the focused image"),
  ONLY_NOISE(
      "nothing-found",
      "echo",
      "has no peak above the noise. The targets may be too weak or outside estimation.region; otherwise the echo does not focus, so check the positions, the frequencies, the speed and the order of the axes"),
  ONLY_CLUTTER(
      "nothing-found",
      "echo",
      "has peaks above the noise, but none stands out from the clutter round it; the highest is at %s. Give a recording of the empty scene as background; if the scene is clean, the echo does not focus, so check the positions, the speed and the order of the axes"),
  ONLY_DIRECT_PATH(
      "nothing-found",
      "echo",
      "has no peak that stands out from what the direct path leaves; give a recording of the empty scene as background"),
  NOISE_OVERSTATED(
      "noise-overstated",
      "noise",
      "is far above the echo's own, which is at most %.3g of it; check its unit, or leave it out to have it estimated"),
  RESIDUAL_ABOVE_NOISE(
      "residual-above-noise",
      "noise",
      "what the targets leave unexplained is %.3g times the stated noise: the noise is understated, the model does not fit, or a target %s; covariances are widened by that factor"),
  NO_ESTIMATE(
      "no-estimate",
      "targets",
      "the echo does not determine this many targets near the given positions"),
  COUNT_NOT_MET(
      "count-not-met", "estimation.count", "asks for %d targets, but the echo supports %d"),
  OUTSIDE_REGION("outside-region", "estimation.region", "leaves out a target found at %s"),
  REGION_TOO_LARGE(
      "region-too-large",
      "estimation.region",
      "holds too many beams to try them all, so a target may have been missed; narrow it, or make a coordinate known"),
  RADIUS_TOO_LARGE(
      "region-too-large",
      "estimation.radius",
      "holds too many beams to try them all, so a higher peak may have been missed; narrow it"),
  COARSE_GRID(
      "grating-lobes",
      "echo",
      "has cells of %.2f × %.2f wavelengths, so different directions look alike and an estimate may be a grating lobe; use cells of half a wavelength, or narrow estimation.region"),
  GRATING_LOBES(
      "grating-lobes",
      "estimation.region",
      "holds places that these channels and frequencies can hardly tell apart, such as %s and %s, so a target may be at the wrong one; narrow it"),
  AMBIGUOUS(
      "ambiguous",
      "estimation.targets[%d]",
      "explains the echo little better than a target at %s would, so it may be far outside its covariance; space the elements or the frequencies more closely, or narrow the search"),
  VELOCITY_ALIAS(
      "velocity-ambiguous",
      "estimation.targets[%d]",
      "explains the echo little better than a target at a radial velocity of %.4g m/s would; lower estimation.maxSpeed, or shorten the time between the pulses"),
  MIRROR_IMAGE(
      "ambiguous",
      "estimation.targets[%d]",
      "and its mirror image in the antennas' plane, %s, both fit the echo; give estimation.region to say which side the antennas face"),
  RANGE_UNKNOWN(
      "range-unknown",
      "estimation.targets[%d]",
      "has a direction but no range, since its wavefront is too flat for this aperture to tell one. From the receiver its azimuth is %.2f° and its elevation %.2f°; its position is only one point in that direction. Use a larger aperture or a coherent band"),
  DIRECTION_UNKNOWN(
      "direction-unknown",
      "estimation.targets[%d]",
      "is %.6g ± %.2g m from the receiver, but the antennas do not tell its direction; its position is only one point at that range. Use more antennas, or make a coordinate known"),
  POSITION_UNKNOWN(
      "position-unknown",
      "estimation.targets[%d]",
      "has neither a range nor a direction that the echo can tell, so its position means nothing; use more antennas or a coherent band"),
  WEAK_ECHO(
      "weak-echo",
      "estimation.targets[%d]",
      "is only %.1f dB above the noise, so it may be a noise peak, far outside its covariance"),
  UNRESOLVED(
      "unresolved-targets",
      "estimation.targets[%d]",
      "is %.3g m from estimation.targets[%d], within one beam (their echoes correlate by %.2f), so a small model error can move or merge them"),
  UNRESOLVED_LISTED(
      "unresolved-targets",
      "targets[%d]",
      "lies within one beam of targets[%d], so the two cannot be resolved at this noise. Fewer targets were found than are listed, and one estimate may stand for both, far outside its covariance"),
  REGION_EDGE(
      "region-edge",
      "estimation.targets[%d]",
      "is on the edge of the search region, so the target may lie outside it"),
  RADIUS_EDGE(
      "region-edge",
      "estimation.targets[%d]",
      "is as far from its given position as estimation.radius allows, so the likelihood peaks beyond it; widen the radius, or search blind");

  private final String code;
  private final String field;
  private final String message;

  Diagnosis(String code, String field, String message) {
    this.code = code;
    this.field = field;
    this.message = message;
  }

  /** A finding about the whole estimation. */
  public Finding of(Object... details) {
    return in("", details);
  }

  /** A finding about one target. */
  public Finding about(int index, Object... details) {
    return new Finding(this, index, List.of(details));
  }

  /** A finding about the field that holds the echo. */
  public Finding in(String echoField, Object... details) {
    return new Finding(this, echoField, List.of(details));
  }

  /** Whether a finished estimation's warnings hold one with this code. */
  public boolean isAmong(List<Notice> warnings) {
    return warnings.stream().anyMatch(warning -> warning.code().equals(code));
  }

  Notice notice(Object subject, Object... details) {
    return Notice.of(code, String.format(Locale.ROOT, field, subject), message, details);
  }
}
