package capa.estimation;

import capa.scenario.EstimationOptions;
import capa.scenario.Limits;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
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

  /** A target that explains this share of what is left may be hidden by a few others as strong. */
  private static final double HIDDEN_SHARE = 0.2;

  private static final int LOOK_AHEAD = 3;

  /** A neighbour that adds less than this share to a target may be its antenna pattern. */
  private static final double PATCH = 0.1;

  private final Models models;
  private final Reception reception;
  private final Detector detector;
  private final Lobes lobes;
  private final EstimationOptions options;
  private final SearchRegion region;
  private final Refiner refiner;
  private final Resolution resolution;
  private final double threshold;
  private final int most;

  /** Peaks that lost to another; a grating lobe may be among them. */
  private final List<Point> runnersUp = new ArrayList<>();

  private @Nullable Fit best;
  private int rounds;
  private boolean finished;

  BlindSearch(Models models, Detector detector, EstimationOptions options, SearchRegion region) {
    this.models = models;
    this.detector = detector;
    this.options = options;
    this.region = region;
    reception = models.reception();
    resolution = Resolution.of(models.searched());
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
        models.searched().excitation() == null
            ? reception.nodes().count()
            : reception.sampleCount() / models.searched().gainCount();
    most = Math.max(1, Math.min(Limits.TARGETS, values / 4));
  }

  double threshold() {
    return threshold;
  }

  int most() {
    return most;
  }

  /** Of the targets so far, the strongest first. */
  List<Point> positions() {
    Fit found = best;
    return found == null
        ? List.of()
        : IntStream.range(0, found.count())
            .boxed()
            .sorted(Comparator.comparingDouble(n -> -found.echoEnergy(n)))
            .map(found::position)
            .toList();
  }

  /** Whether the targets so far leave less than this share of the echo. */
  boolean leavesUnder(double share) {
    return left(best) < share * reception.energy();
  }

  /** Takes targets at about these positions as found, less any that are not significant. */
  void startFrom(List<Point> positions) {
    if (!positions.isEmpty() && !models.parameters().hasDelay()) {
      best =
          refiner
              .refine(Placement.at(positions), INTERIM_STEPS)
              .filter(fit -> reception.energy() - fit.energy() > least(fit))
              .map(fit -> options.count() == null ? pruned(fit) : fit)
              .orElse(null);
    }
  }

  /**
   * Adds targets until none is left, and then returns true; or until so many of them have looked
   * like flaws of the model, and then false. It can be run again from there.
   */
  boolean run(int patience) {
    Integer count = options.count();
    int flaws = 0;
    // A round may replace targets rather than add one, so the rounds are limited too.
    while (!finished && rounds++ < 2 * most && (best == null || best.count() < most)) {
      Fit fit = best;
      Fit larger =
          fit != null && count != null && inside(fit) >= count
              ? null
              : withOneMore(fit, count != null).orElse(null);
      Fit significant = larger == null ? null : significant(fit, larger);
      if (significant != null) {
        best =
            pruned(
                models.ripples() && significant.count() > 1
                    ? reseated(significant).fit()
                    : significant);
        if (isFlaw(fit, significant) && ++flaws >= patience) {
          return false;
        }
      } else if (larger != null
          && count != null
          && region.contains(larger.position(larger.count() - 1))) {
        best = larger;
      } else {
        finished = true;
      }
    }
    return true;
  }

  /** The targets inside and outside the region; empty if there are none. */
  Optional<Lobes.Reseated> result() {
    return Optional.ofNullable(best)
        .map(found -> reseated(refiner.refine(found, Refiner.TO_CONVERGENCE)));
  }

  private double left(@Nullable Fit fit) {
    return fit == null ? reception.energy() : fit.energy();
  }

  /**
   * The larger fit if its new target is significant. Among few samples, targets not yet found pass
   * for noise and hide it; so while each explains a good share, further ones are tried with it.
   */
  private @Nullable Fit significant(@Nullable Fit fit, Fit larger) {
    Fit from = fit;
    Fit trial = larger;
    for (int added = 1; trial != null; added++) {
      if (left(fit) - trial.energy() > added * least(trial)) {
        return trial;
      }
      boolean hidden =
          left(from) - trial.energy()
              > Math.max(HIDDEN_SHARE * left(from), threshold * reception.noise());
      if (!hidden || added > LOOK_AHEAD || trial.count() >= most) {
        break;
      }
      from = trial;
      trial = withOneMore(from, true).orElse(null);
    }
    return null;
  }

  /**
   * Whether the newest target may be a flaw of the point model: a small patch on a neighbour, or
   * one of very many that would be needed to explain what is left.
   */
  private boolean isFlaw(@Nullable Fit before, Fit fit) {
    double gain = left(before) - fit.energy();
    OptionalInt neighbour = neighbour(fit, fit.count() - 1);
    return !Residual.of(models.searched(), fit.energy(), fit.count()).isNoise()
        && (gain * Limits.TARGETS < fit.energy()
            || (neighbour.isPresent() && gain < PATCH * fit.echoEnergy(neighbour.getAsInt())));
  }

  /** The nearest other target, if it is within two beams. */
  OptionalInt neighbour(Fit fit, int target) {
    int nearest = -1;
    double least = 2 * Resolution.BEAM;
    for (int other = 0; other < fit.count(); other++) {
      double apart =
          other == target ? least : resolution.between(fit.position(target), fit.position(other));
      nearest = apart < least ? other : nearest;
      least = Math.min(least, apart);
    }
    return nearest < 0 ? OptionalInt.empty() : OptionalInt.of(nearest);
  }

  private Lobes.Reseated reseated(Fit fit) {
    return detector.isExact()
        ? Lobes.Reseated.unrivalled(fit)
        : lobes.reseat(fit, runnersUp, n -> region);
  }

  private long inside(Fit fit) {
    return fit.positions().stream().filter(region::contains).count();
  }

  /** The best place for one target in what is left; see {@link Detector#peaks}. */
  Optional<Placement> next(Reception residual, boolean insist, double least) {
    List<Point> peaks = detector.peaks(residual, insist, least);
    if (peaks.size() > 1) {
      runnersUp.addAll(peaks);
    }
    return detector.isExact()
        ? Placement.at(peaks).stream().findFirst()
        : lobes.choose(residual, peaks, List.of(), region).map(Lobes.Choice::placement);
  }

  private Optional<Fit> withOneMore(@Nullable Fit fit, boolean insist) {
    Reception residual = fit == null ? reception : fit.residual(reception);
    return next(residual, insist, fit == null ? 0 : least(fit))
        .flatMap(
            placement -> {
              List<Placement> placements =
                  new ArrayList<>(fit == null ? List.of() : fit.placements());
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
        reception.noise()
            * Residual.of(models.searched(), fit.energy(), fit.count()).raised(threshold),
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
