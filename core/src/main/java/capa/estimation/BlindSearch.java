package capa.estimation;

import capa.bound.Bounds;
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

  private final Reception recording;
  private final EstimationOptions options;
  private final SearchRegion region;
  private final Refiner refiner;
  private final double threshold;
  private final int most;

  BlindSearch(Reception recording, EstimationOptions options, SearchRegion region) {
    this.recording = recording;
    this.options = options;
    this.region = region;
    refiner = new Refiner(recording);
    threshold = FalseAlarms.threshold(recording, region.nearestRange(), options.falseAlarmRate());
    most = Math.min(Limits.TARGETS, recording.grid().count() / 4);
  }

  /** The targets inside and outside the region; empty if there are none. */
  Optional<Fit> run() {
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
          (fit == null ? recording.samples().normSquared() : fit.energy()) - larger.energy()
              > least(larger);
      if (significant) {
        fit = pruned(larger);
      } else if (count != null && region.contains(larger.positions().get(larger.count() - 1))) {
        fit = larger;
      } else {
        break;
      }
    }
    return Optional.ofNullable(fit).map(found -> refiner.refine(found, Refiner.TO_CONVERGENCE));
  }

  private long inside(Fit fit) {
    return fit.positions().stream().filter(region::contains).count();
  }

  private Optional<Fit> withOneMore(@Nullable Fit fit, boolean insist) {
    Reception residual = fit == null ? recording : fit.residual(recording);
    return new Detector(residual, region)
        .strongest(insist, fit == null ? 0 : least(fit))
        .flatMap(
            candidate -> {
              List<Point> positions = new ArrayList<>(fit == null ? List.of() : fit.positions());
              positions.add(candidate.position());
              return refiner.refine(positions, INTERIM_STEPS);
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
            * recording.noise()
            * Math.max(1, Residual.of(recording, fit.energy(), fit.count()).ratio()),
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
      List<Point> rest = new ArrayList<>(fit.positions());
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
        .anyMatch(
            other -> other != target && Bounds.likeness(fit.receiveGram(), other, target) > 0.2);
  }
}
