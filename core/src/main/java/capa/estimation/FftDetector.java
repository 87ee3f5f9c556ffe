package capa.estimation;

import capa.model.Parameters;
import capa.parallel.Work;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds the strongest target in an even grid's samples, at any direction and range.
 *
 * <p>The whole aperture is tried with a few curvatures, which reach in to about D²/24λ. Each
 * central window of half the side reaches four times nearer with as many again, at a quarter of the
 * cost; so all ranges together cost little more than the far ones. A peak is then followed out from
 * its window to the whole aperture.
 */
final class FftDetector {
  private static final int CURVATURES = 6;
  private static final double PADDING = 1.25;
  private static final int MIN_CELLS = 8;
  private static final int MAX_ALIASES = 400;
  private static final int ALIASES_FOLLOWED = 4;
  private static final int STEPS_A_WINDOW = 3;
  private static final int MIN_SHARED_CELLS = 4000;

  /** Each core needs transforms of its own, which for more cells would take too much memory. */
  private static final int MAX_SHARED_CELLS = 500_000;

  /** A nearer window's peak is followed only if it promises this much more than the best so far. */
  private static final double PROMISING = 1.5;

  private final Window whole;
  private final double nearestRange;
  private final Predicate<Point> inDirection;
  private final double energy;

  /** Of directions that look alike, those that pass {@code inDirection} are preferred. */
  FftDetector(Window whole, double nearestRange, Predicate<Point> inDirection) {
    this.whole = whole;
    this.nearestRange = nearestRange;
    this.inDirection = inDirection;
    energy = whole.samples().normSquared();
  }

  /** A position, and the energy that a target there explains. */
  record Candidate(Point position, double gain) {}

  private record Trial(AngleSearch.Peak peak, double curvature) {
    static final Trial NONE = new Trial(new AngleSearch.Peak(0, 0, 0), 0);

    Trial stronger(Trial other) {
      return other.peak.gain() > peak.gain() ? other : this;
    }
  }

  /**
   * The strongest target; unless {@code insist}, only one that stands out from the noise and
   * explains {@code least}.
   */
  Optional<Candidate> strongest(boolean insist, double least) {
    Candidate best = null;
    double covered = 0;
    double spacing = Math.max(whole.grid().x().spacing(), whole.grid().y().spacing());
    for (double side = whole.longestSide();
        covered == 0 || (side >= MIN_CELLS * spacing && covered < 1 / nearestRange);
        side /= 2) {
      Window window = whole.window(side);

      // Half a step of curvature turns the phase at the window's edge by π/2.
      double step = 4 * whole.wavelength() / (side * side);
      AngleSearch.Plain samples = AngleSearch.Plain.of(window);
      Trial trial = strongestOf(samples, (int) (covered / step), step);
      AngleSearch.Peak peak = trial.peak;
      covered = CURVATURES * step;
      // The mean gain over all directions, for each snapshot.
      double background = samples.energy() / window.sampleCount();
      double promise = peak.gain() * whole.sampleCount() / window.sampleCount();
      boolean standsOut =
          peak.gain()
                  > background
                      * FalseAlarms.typicalPeak(
                          CURVATURES * window.grid().count(), window.snapshots())
              && promise > least / 30;
      if (peak.gain() > 0
          && (best == null ? standsOut || insist : standsOut && promise > PROMISING * best.gain)) {
        Candidate found = follow(side, window, peak, trial.curvature).orElse(null);
        best = found != null && (best == null || found.gain > best.gain) ? found : best;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Tries the curvatures from {@code first} on, in two runs if the window repays a second core. */
  private static Trial strongestOf(AngleSearch.Plain samples, int first, double step) {
    int cells = samples.window().grid().count();
    int runs = cells >= MIN_SHARED_CELLS && cells <= MAX_SHARED_CELLS ? 2 : 1;
    int count = CURVATURES - first;
    return Work.map(
            runs,
            true,
            run -> {
              AngleSearch search = new AngleSearch(samples, PADDING);
              return IntStream.range(first + count * run / runs, first + count * (run + 1) / runs)
                  .mapToDouble(i -> (i + 0.5) * step)
                  .mapToObj(
                      curvature -> new Trial(search.strongest(curvature, curvature), curvature))
                  .reduce(Trial.NONE, Trial::stronger);
            })
        .stream()
        .reduce(Trial.NONE, Trial::stronger);
  }

  private Optional<Candidate> follow(
      double side, Window window, AngleSearch.Peak peak, double curvature) {
    return aliases(peak, curvature).stream()
        .map(bearing -> Zoom.from(window, bearing))
        .sorted(Comparator.comparingDouble(zoom -> -zoom.gain()))
        .limit(ALIASES_FOLLOWED)
        .flatMap(zoom -> widen(side, zoom.bearing().position(window)).stream())
        .max(Comparator.comparingDouble(Candidate::gain));
  }

  private Optional<Candidate> widen(double firstSide, Point start) {
    Point position = start;
    for (double side = firstSide; ; side *= 2) {
      Optional<Fit> fit =
          new Refiner(new Likelihood(whole.window(side).reception(), Parameters.PLAIN, null))
              .refine(Placement.at(List.of(position)), STEPS_A_WINDOW);
      if (side >= whole.longestSide()) {
        return fit.map(last -> new Candidate(last.position(0), energy - last.energy()));
      }
      position = fit.isPresent() ? fit.get().positions().get(0) : position;
    }
  }

  /**
   * The directions that cells wider than half a wavelength confuse with the peak's; those in the
   * region, if any are.
   */
  private List<Bearing> aliases(AngleSearch.Peak peak, double curvature) {
    double periodX = whole.wavelength() / whole.grid().x().spacing();
    double periodY = whole.wavelength() / whole.grid().y().spacing();
    int reachX = (int) Math.min(MAX_ALIASES, 1 / periodX + 1);
    int reachY = (int) Math.min(MAX_ALIASES, 1 / periodY + 1);
    List<Bearing> all = new ArrayList<>();
    for (int i = -reachX; i <= reachX; i++) {
      for (int j = -reachY; j <= reachY; j++) {
        double u = peak.u() + i * periodX;
        double v = peak.v() + j * periodY;
        // An oblique wavefront is flatter on the aperture than its range suggests.
        if (u * u + v * v <= 1) {
          all.add(new Bearing(u, v, curvature / (1 - (u * u + v * v) / 2)));
        }
      }
    }
    List<Bearing> inside =
        all.stream().filter(bearing -> inDirection.test(bearing.position(whole))).toList();
    return (inside.isEmpty() ? all : inside)
        .stream()
            .sorted(Comparator.comparingDouble(bearing -> Math.hypot(bearing.u(), bearing.v())))
            .limit(MAX_ALIASES)
            .toList();
  }
}
