package capa.estimation;

import capa.scenario.EstimationOptions;
import capa.scenario.Limits;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Detects the strongest target, refits all found so far, removes them, and repeats while what is
 * left is significant.
 */
final class BlindSearch {
  private static final int INTERIM_STEPS = 25;

  /**
   * One period of delay is 1.8 K long in the measure of {@link Resolution}, and noise has some 2.5
   * maxima in each unit.
   */
  private static final double DELAYS_A_FREQUENCY = 5;

  private final Models models;
  private final Reception reception;
  private final Detector detector;
  private final Lobes lobes;
  private final EstimationOptions options;
  private final SearchRegion region;
  private final Refiner refiner;
  private final double threshold;
  private final int most;

  /** Peaks that lost to another; a grating lobe may be among them. */
  private final List<Point> runnersUp = new ArrayList<>();

  BlindSearch(Models models, Detector detector, EstimationOptions options, SearchRegion region) {
    this.models = models;
    this.detector = detector;
    this.options = options;
    this.region = region;
    reception = models.reception();
    lobes = new Lobes(models);
    refiner = new Refiner(models.searched());
    // Each rough cell of a coherent band holds about a delay for each frequency.
    double ripples = models.ripples() ? DELAYS_A_FREQUENCY * reception.frequencyCount() : 1;
    threshold =
        FalseAlarms.threshold(
            level -> ripples * detector.cells(level),
            models.searched().gainCount(),
            options.falseAlarmRate());
    int values =
        models.searched().lighting() == null
            ? reception.nodes().count()
            : reception.sampleCount() / models.searched().gainCount();
    most = Math.max(1, Math.min(Limits.TARGETS, values / 4));
  }

  /** The targets inside and outside the region; empty if there are none. */
  Optional<Lobes.Reseated> run() {
    Integer count = options.count();
    Fit fit = null;
    // A round may replace targets rather than add one, so the rounds are limited too.
    for (int round = 0; round < 2 * most && (fit == null || fit.count() < most); round++) {
      if (fit != null && count != null && inside(fit) >= count) {
        break;
      }
      Fit larger = withOneMore(fit, count != null).orElse(null);
      if (larger == null) {
        break;
      }
      boolean significant =
          (fit == null ? reception.energy() : fit.energy()) - larger.energy() > least(larger);
      if (significant) {
        fit = pruned(models.ripples() && larger.count() > 1 ? reseated(larger).fit() : larger);
      } else if (count != null && region.contains(larger.position(larger.count() - 1))) {
        fit = larger;
      } else {
        break;
      }
    }
    return Optional.ofNullable(fit)
        .map(found -> reseated(refiner.refine(found, Refiner.TO_CONVERGENCE)));
  }

  private Lobes.Reseated reseated(Fit fit) {
    return detector.isExact()
        ? Lobes.Reseated.unrivalled(fit)
        : lobes.reseat(fit, runnersUp, n -> region);
  }

  private long inside(Fit fit) {
    return fit.positions().stream().filter(region::contains).count();
  }

  private Optional<Fit> withOneMore(@Nullable Fit fit, boolean insist) {
    Reception residual = fit == null ? reception : fit.residual(reception);
    List<Point> peaks = detector.peaks(residual, insist, fit == null ? 0 : least(fit));
    if (peaks.size() > 1) {
      runnersUp.addAll(peaks);
    }
    Optional<Placement> found =
        detector.isExact()
            ? Placement.at(peaks).stream().findFirst()
            : lobes.choose(residual, peaks, List.of(), region).map(Lobes.Choice::placement);
    return found.flatMap(
        placement -> {
          List<Placement> placements = new ArrayList<>(fit == null ? List.of() : fit.placements());
          placements.add(placement);
          return refiner.refine(placements, INTERIM_STEPS);
        });
  }

  /**
   * The least energy that counts as a target: clear of the noise, and within the dynamic range of
   * the strongest.
   */
  private double least(Fit fit) {
    double strongest =
        IntStream.range(0, fit.count()).mapToDouble(fit::ownEnergy).max().orElseThrow();
    return Math.max(
        threshold
            * reception.noise()
            * Math.max(1, Residual.of(models.searched(), fit.energy(), fit.count()).ratio()),
        strongest * Math.pow(10, -options.dynamicRange() / 10));
  }

  /**
   * Drops targets that only patched an earlier, poorer fit, for as long as the rest explain the
   * echo as well.
   */
  private Fit pruned(Fit start) {
    Fit fit = start;
    while (fit.count() > 1) {
      Fit whole = fit;
      int weakest =
          IntStream.range(0, fit.count())
              .boxed()
              .min(Comparator.comparingDouble(whole::ownEnergy))
              .orElseThrow();
      if (fit.ownEnergy(weakest) > least(fit) && !hasTwin(fit, weakest)) {
        break;
      }
      List<Placement> rest = new ArrayList<>(fit.placements());
      rest.remove(weakest);
      Optional<Fit> smaller =
          refiner
              .refine(rest, INTERIM_STEPS)
              .filter(other -> other.energy() - whole.energy() < least(whole));
      if (smaller.isEmpty()) {
        break;
      }
      fit = smaller.get();
    }
    return fit;
  }

  /** Whether a neighbour in the same beam might take over this target's share by moving. */
  private static boolean hasTwin(Fit fit, int target) {
    return IntStream.range(0, fit.count())
        .anyMatch(other -> other != target && fit.likeness(other, target) > 0.2);
  }
}
