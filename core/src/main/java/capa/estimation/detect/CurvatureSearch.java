package capa.estimation.detect;

import capa.estimation.fit.Fit;
import capa.estimation.fit.LevenbergMarquardt;
import capa.imaging.Peak;
import capa.imaging.PeakSearch;
import capa.model.Scatterer;
import capa.parallel.Work;
import capa.scene.Interval;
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
 * cost. All ranges together therefore cost little more than the far ones. A peak is then followed
 * out from its window to the whole aperture.
 *
 * @param inDirection of directions that look alike, those that pass this are preferred
 */
record CurvatureSearch(Window whole, double nearestRange, Predicate<Point> inDirection) {
  private static final int CURVATURES = 6;

  /** The FFT has at least this many bins to a beam. */
  private static final double PADDING = 1.25;

  private static final int MIN_CELLS = 8;
  private static final int MAX_ALIASES = 400;
  private static final LevenbergMarquardt FOLLOWER = LevenbergMarquardt.EXACT.withSteps(3);

  /** Each core needs transforms of its own, which repay their memory only for so many cells. */
  private static final Interval PARALLEL_CELLS = new Interval(4000, 500_000);

  /**
   * An oblique target's peak can be this many times too low, since one curvature does not fit it.
   */
  private static final double ASTIGMATISM = 30;

  /** A nearer window's peak is followed only if it promises this much more than the best so far. */
  private static final double PROMISING = 1.5;

  private record Trial(DechirpFft.Maximum maximum, double curvature) {
    static final Trial NONE = new Trial(new DechirpFft.Maximum(0, 0, 0), 0);

    Trial stronger(Trial other) {
      return other.maximum.power() > maximum.power() ? other : this;
    }
  }

  /** Unless {@code minPower} is 0, a target must stand out from the noise and could reach that. */
  Optional<Peak> strongest(double minPower) {
    Peak best = null;
    double covered = 0;
    double spacing = Math.max(whole.grid().x().spacing(), whole.grid().y().spacing());
    for (double side = whole.longestSide();
        covered == 0 || (side >= MIN_CELLS * spacing && covered < 1 / nearestRange);
        side /= 2) {
      Window window = whole.central(side);
      // Half a step of curvature turns the phase at the window's edge by π/2.
      double step = 4 * whole.wavelength() / (side * side);
      DechirpFft.Input input = DechirpFft.Input.of(window);
      Trial trial = strongestOf(input, (int) (covered / step), step);
      covered = CURVATURES * step;
      double power = trial.maximum.power();
      double promise = power * whole.sampleCount() / window.sampleCount();
      double noisePeak =
          input.energy()
              / window.sampleCount()
              * FalseAlarms.typicalPeak(
                  (long) CURVATURES * window.grid().count(), window.snapshots());
      boolean standsOut = power > noisePeak && ASTIGMATISM * promise > minPower;
      if (power > 0
          && (best == null
              ? standsOut || minPower == 0
              : standsOut && promise > PROMISING * best.power())) {
        Peak found = follow(side, window, trial).orElse(null);
        best = found != null && (best == null || found.power() > best.power()) ? found : best;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Tries the curvatures from {@code first} on. */
  private static Trial strongestOf(DechirpFft.Input input, int first, double step) {
    int cells = input.window().grid().count();
    int runs = PARALLEL_CELLS.clamp(cells) == cells ? 2 : 1;
    int count = CURVATURES - first;
    return Work.map(
            runs,
            true,
            run -> {
              DechirpFft fft = new DechirpFft(input, PADDING);
              return IntStream.range(first + count * run / runs, first + count * (run + 1) / runs)
                  .mapToDouble(i -> (i + 0.5) * step)
                  .mapToObj(curvature -> new Trial(fft.strongest(curvature, curvature), curvature))
                  .reduce(Trial.NONE, Trial::stronger);
            })
        .stream()
        .reduce(Trial.NONE, Trial::stronger);
  }

  private Optional<Peak> follow(double side, Window window, Trial trial) {
    return aliases(trial).stream()
        .map(bearing -> ZoomFft.from(window, bearing))
        .sorted(Comparator.comparingDouble(zoom -> -zoom.power()))
        .limit(PeakSearch.MAX_CONTENDERS)
        .map(zoom -> widen(side, zoom.bearing().position(window)))
        .min(Peak.STRONGEST_FIRST);
  }

  private Peak widen(double side, Point start) {
    Fit fit = FOLLOWER.refine(whole.central(side).model(), List.of(Scatterer.at(start)));
    return side >= whole.longestSide()
        ? new Peak(fit.position(0), fit.targets().get(0).energy())
        : widen(2 * side, fit.position(0));
  }

  /**
   * The directions that cells wider than half a wavelength confuse; those in the region, if any
   * are.
   */
  private List<Bearing> aliases(Trial trial) {
    double periodX = whole.wavelength() / whole.grid().x().spacing();
    double periodY = whole.wavelength() / whole.grid().y().spacing();
    int reachX = (int) Math.min(MAX_ALIASES, 1 / periodX + 1);
    int reachY = (int) Math.min(MAX_ALIASES, 1 / periodY + 1);
    List<Bearing> all = new ArrayList<>();
    for (int i = -reachX; i <= reachX; i++) {
      for (int j = -reachY; j <= reachY; j++) {
        double u = trial.maximum.u() + i * periodX;
        double v = trial.maximum.v() + j * periodY;
        // An oblique wavefront is flatter on the aperture than its range suggests.
        if (u * u + v * v <= 1) {
          all.add(new Bearing(u, v, trial.curvature / (1 - (u * u + v * v) / 2)));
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
