package capa.estimation;

import capa.scene.Point;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between the lobes of one target's likelihood: grating lobes, and the ripples of a
 * coherent band.
 */
record Lobes(Models models) {
  private static final int STEPS = 25;

  /**
   * Lobes whose log-likelihoods differ by less are both possible: the odds are under 1,000 to 1.
   */
  private static final double POSSIBLE = 7;

  /** And by less than this, as good as each other, so that the nearer is taken. */
  private static final double EQUAL = 2;

  private static final int MAX_ALIASES = 50;

  /**
   * The chosen lobe.
   *
   * @param rival another place that is possible too
   */
  record Choice(Placement placement, double gain, @Nullable Point rival) {}

  /** The best lobe for one target near any of these peaks of the rough likelihood. */
  Optional<Choice> choose(Reception echo, List<Point> peaks, List<Placement> further, Area area) {
    Likelihood model = models.searched().of(echo);
    RangeSearch ranges =
        models.searched() == models.rough() ? null : new RangeSearch(models, echo, area);
    List<Placement> starts = new ArrayList<>(further);
    starts.addAll(
        ranges == null
            ? Placement.at(peaks)
            : peaks.stream().flatMap(peak -> ranges.starts(peak).stream()).toList());
    List<Fit> fits =
        new ArrayList<>(starts.stream().flatMap(start -> climb(model, start).stream()).toList());
    if (fits.isEmpty()) {
      return Optional.empty();
    }
    if (ranges != null) {
      Fit from = best(echo, fits, area);
      addAliases(model, ranges, from, -1, fits);
      addAliases(model, ranges, from, 1, fits);
    }
    Fit best = best(echo, fits, area);
    Resolution resolution = Resolution.of(model);
    Point rival =
        within(echo, fits, POSSIBLE)
            .map(fit -> fit.position(0))
            .filter(
                other ->
                    area.contains(other)
                        && resolution.between(best.position(0), other) > Resolution.BEAM)
            .findFirst()
            .orElse(null);
    return Optional.of(new Choice(best.placements().get(0), echo.energy() - best.energy(), rival));
  }

  private static Optional<Fit> climb(Likelihood model, Placement start) {
    return new Refiner(model).refine(List.of(start), STEPS);
  }

  /** Goes from one alias in range to the next for as long as they get clearly better. */
  private static void addAliases(
      Likelihood model, RangeSearch ranges, Fit start, int sign, List<Fit> fits) {
    Fit from = start;
    for (int i = 0; i < MAX_ALIASES; i++) {
      Fit next =
          ranges
              .alias(from.placements().get(0), sign)
              .flatMap(alias -> climb(model, alias))
              .orElse(null);
      if (next == null) {
        return;
      }
      fits.add(next);
      if (sign * EQUAL * model.reception().effectiveNoise(next.energy())
          > from.energy() - next.energy()) {
        return;
      }
      from = next;
    }
  }

  private static Fit best(Reception echo, List<Fit> fits, Area area) {
    List<Fit> expected =
        within(echo, fits, POSSIBLE).filter(fit -> area.contains(fit.position(0))).toList();
    Point from =
        Objects.requireNonNullElse(area.confines() ? area.middle() : null, echo.rx().centre());
    return within(echo, expected.isEmpty() ? fits : expected, EQUAL)
        .min(Comparator.comparingDouble(fit -> fit.position(0).distanceTo(from)))
        .orElseThrow();
  }

  /** The fits within so many units of log-likelihood of the best. */
  private static Stream<Fit> within(Reception echo, List<Fit> fits, double margin) {
    double least = fits.stream().mapToDouble(Fit::energy).min().orElseThrow();
    return fits.stream().filter(fit -> fit.energy() <= least + margin * echo.effectiveNoise(least));
  }

  /**
   * A fit whose targets have each chosen their lobe anew, now that the others' echoes are removed.
   *
   * @param rivals for each target, another place that is possible too
   */
  record Reseated(Fit fit, List<Optional<Point>> rivals) {

    static Reseated unrivalled(Fit fit) {
      return new Reseated(fit, Collections.nCopies(fit.count(), Optional.empty()));
    }
  }

  /**
   * Besides its own peak, each target tries those of {@code others} that explain much of its echo.
   */
  Reseated reseat(Fit start, List<Point> others, IntFunction<Area> areas) {
    Reception reception = models.reception();
    Resolution resolution = Resolution.of(models.searched());
    Fit fit = start;
    Reception residual = fit.residual(reception);
    List<Optional<Point>> rivals = new ArrayList<>();
    for (int n = 0; n < start.count(); n++) {
      Reception alone = fit.alone(residual, n);
      Placement own = fit.placements().get(n);
      Choice choice =
          choose(alone, alike(alone, own.position(), others), List.of(own), areas.apply(n))
              .orElse(null);
      rivals.add(Optional.ofNullable(choice).map(Choice::rival));
      if (choice != null && resolution.between(own.position(), choice.placement.position()) > 1) {
        List<Placement> placements = new ArrayList<>(fit.placements());
        placements.set(n, choice.placement);
        double allowed = fit.energy() + POSSIBLE * reception.effectiveNoise(fit.energy());
        fit =
            new Refiner(models.searched())
                .refine(placements, Refiner.TO_CONVERGENCE)
                .filter(moved -> moved.energy() < allowed)
                .orElse(fit);
        residual = fit.residual(reception);
      }
    }
    return new Reseated(fit, rivals);
  }

  private List<Point> alike(Reception alone, Point own, List<Point> others) {
    List<Point> points = Stream.concat(Stream.of(own), others.stream()).toList();
    double[] gains = Scan.gains(models.rough().of(alone), points);
    return IntStream.range(0, gains.length)
        .filter(i -> gains[i] >= LatticeDetector.CONTENDING * gains[0])
        .mapToObj(points::get)
        .toList();
  }
}
