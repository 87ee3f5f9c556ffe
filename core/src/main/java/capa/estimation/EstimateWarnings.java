package capa.estimation;

import capa.envelope.EnvelopeFit;
import capa.envelope.Sighting;
import capa.scenario.Notice;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Collects the reasons not to trust an estimation. */
final class EstimateWarnings {
  /** Echoes more alike than this lie within one beam. */
  private static final double ALIKE = 0.5;

  private static final double SEPARATED_DEVIATIONS = 5;

  /** Below this many dB, a noise peak can beat the target's own. */
  private static final double WEAK = 14;

  static final String DIRECT_PATH = "direct-path";
  static final String NOT_A_POINT = "not-a-point";
  private static final String OUTSIDE_REGION = "outside-region";
  static final String NOISE_OVERSTATED = "noise-overstated";

  private final List<Notice> warnings;

  EstimateWarnings(List<Notice> known) {
    warnings = new ArrayList<>(known);
  }

  List<Notice> warnings() {
    return List.copyOf(warnings);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  void add(String code, String field, String format, Object... arguments) {
    warnings.add(Notice.of(code, field, format, arguments));
  }

  boolean has(String code) {
    return warnings.stream().anyMatch(warning -> warning.code().equals(code));
  }

  static String place(Point point) {
    return Notice.of("", "", "(%.4g, %.4g, %.4g) m", point.x(), point.y(), point.z()).message();
  }

  void outside(Point position) {
    add(OUTSIDE_REGION, "estimation.region", "leaves out a target found at %s", place(position));
  }

  /** What else sends to the receivers than points in the region. */
  void checkSources(EnvelopeFit fit, SearchRegion region) {
    double strongest = fit.sightings().stream().mapToDouble(Sighting::energy).max().orElse(0);
    if (fit.directEnergy() > strongest) {
      add(
          DIRECT_PATH,
          "echo",
          "is mostly what went straight from the transmitter to the receiver; that was fitted and taken out, which can hide weak targets. Give a recording of the empty scene as background");
    }
    fit.sightings().stream()
        .filter(one -> one.extended() && !one.doubtful())
        .findFirst()
        .ifPresent(
            one ->
                add(
                    NOT_A_POINT,
                    "echo",
                    "comes from a source near %s that is no point, such as a large antenna or object, so that position is only where it focuses best; judge its extent from the focused image",
                    place(one.position())));
    fit.sightings().stream()
        .filter(one -> !has(NOT_A_POINT) && !one.doubtful() && !region.contains(one.position()))
        .limit(region.confines() ? 1 : Integer.MAX_VALUE)
        .forEach(one -> outside(one.position()));
  }

  /** An echo that focuses nowhere may have been described wrongly. */
  void checkAnythingFound(List<Estimate> estimates) {
    if (estimates.stream().allMatch(Estimate::doubtful)
        && !has(NOT_A_POINT)
        && !has(OUTSIDE_REGION)) {
      add(
          "nothing-found",
          "echo",
          "focuses nowhere, so it was all taken for noise or clutter; if there is a target, check the positions, the frequencies, the speed, the order of the axes and estimation.region");
    }
  }

  void checkResidual(Residual residual, boolean blind) {
    if (residual.isBelowNoise()) {
      add(
          NOISE_OVERSTATED,
          "noise",
          "is far above the echo's own, which is at most %.3g of it; check its unit, or leave it out to have it estimated",
          residual.ratio());
    }
    if (!residual.isNoise()) {
      add(
          Estimation.RESIDUAL_ABOVE_NOISE,
          "noise",
          "what the targets leave unexplained is %.3g times the stated noise: the noise is understated, the model does not fit, or a target %s; covariances are widened by that factor",
          residual.ratio(),
          blind
              ? "lies below estimation.dynamicRange or beyond the count"
              : "is not listed or lies beyond estimation.radius");
    }
  }

  /** The estimates are the fit's targets at {@code indices}. */
  void checkTargets(Fit fit, List<Integer> indices, List<Estimate> estimates) {
    for (int n = 0; n < estimates.size(); n++) {
      Estimate estimate = estimates.get(n);
      if (estimate.doubtful()) {
        continue;
      }
      if (estimate.strength() < WEAK) {
        add(
            "weak-echo",
            field(n),
            "is only %.1f dB above the noise, so it may be a noise peak, far outside its covariance",
            estimate.strength());
      }
      for (int m = 0; m < n; m++) {
        Point gap = estimate.position().minus(estimates.get(m).position());
        double deviation =
            Math.sqrt(
                estimate
                    .covariance()
                    .plus(estimates.get(m).covariance())
                    .varianceAlong(gap.times(1 / gap.length())));
        double likeness = fit.likeness(indices.get(m), indices.get(n));
        if (!estimates.get(m).doubtful()
            && (likeness > ALIKE
                || (likeness > ALIKE / 10 && gap.length() < SEPARATED_DEVIATIONS * deviation))) {
          add(
              "unresolved-targets",
              field(n),
              "is %.3g m from estimation.targets[%d], within one beam (their echoes correlate by %.2f), so a small model error can move or merge them",
              gap.length(),
              m,
              Math.sqrt(likeness));
        }
      }
    }
  }

  void checkRegion(SearchRegion region, List<Estimate> estimates) {
    for (int n = 0; n < estimates.size(); n++) {
      if (!estimates.get(n).doubtful()
          && region.isOnEdge(estimates.get(n).position(), estimates.get(n).covariance())) {
        add(
            "region-edge",
            field(n),
            "is on the edge of the search region, so the target may lie outside it");
      }
    }
  }

  void checkRivals(List<Optional<Point>> rivals) {
    for (int n = 0; n < rivals.size(); n++) {
      String field = field(n);
      rivals
          .get(n)
          .ifPresent(
              rival ->
                  add(
                      "ambiguous",
                      field,
                      "explains the echo little better than a target at %s would, so it may be far outside its covariance; space the elements or the frequencies more closely, or narrow the search",
                      place(rival)));
    }
  }

  private static String field(int estimate) {
    return "estimation.targets[" + estimate + "]";
  }
}
