package capa.estimation.select;

import capa.estimation.detect.BlindRegion;
import capa.estimation.detect.DirectionSearch;
import capa.estimation.detect.LobeSearch;
import capa.estimation.detect.RangeDopplerCfar;
import capa.estimation.detect.VelocitySearch;
import capa.estimation.fit.Fit;
import capa.estimation.fit.LevenbergMarquardt;
import capa.imaging.PeakSearch;
import capa.model.DopplerSpectra;
import capa.model.Measurements;
import capa.model.RangeDopplerCell;
import capa.model.RangeDopplerGrid;
import capa.model.RangeDopplerMap;
import capa.model.RangeDopplerMap.Maximum;
import capa.model.Resolution;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scene.Interval;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fits a new target at a peak of one range-Doppler map, and chooses among its Doppler aliases. The
 * wrong alias walks through the wrong range cells, and gives transmitters that take turns the wrong
 * phases.
 */
final class FrameAliases {
  /** A point that explains this share of what its window holds beyond noise is on its alias. */
  private static final double WELL_EXPLAINED = 0.8;

  /** A peak that explains this share of what its neighbours leave is not just one of their many. */
  private static final double DOMINANT = 0.3;

  /**
   * Where the model is not exact, this share of an alias's gain may come from the model's error.
   */
  private static final double CLEARLY = 1.0 / 3;

  /** A peak is among clutter, which moves as it does, if this share of it would not stand out. */
  private static final double CLUTTERED = 0.1;

  /**
   * The fit of a group with one more target.
   *
   * @param gain the energy that the new target explains
   * @param excess the energy beyond noise that the group had left in the window
   */
  record Trial(List<Integer> group, Fit fit, double gain, double excess) {
    boolean isDominant() {
      return gain > DOMINANT * excess;
    }

    Scatterer added() {
      return fit.targets().get(group.size());
    }
  }

  private final FrameTargets.Frame frame;
  private final Measurements residual;
  private final RangeDopplerCfar cfar;
  private final DirectionSearch directions;
  private final VelocitySearch velocities;

  /** The residual's spectra, from which the aliases are mapped. They are made when first needed. */
  private @Nullable DopplerSpectra spectra;

  FrameAliases(
      FrameTargets.Frame frame,
      Measurements residual,
      RangeDopplerCfar cfar,
      BlindRegion region,
      DirectionSearch directions) {
    this.frame = frame;
    this.residual = residual;
    this.cfar = cfar;
    this.directions = directions;
    velocities = VelocitySearch.of(frame.model(), region);
  }

  /**
   * The best fit with a target at a peak. An alias beyond the searched span must be clearly better.
   *
   * @param least the energy that a target must explain to be kept
   */
  Optional<Trial> best(FrameTargets set, RangeDopplerCell cell, double least) {
    Interval span = velocities.span(0);
    List<Trial> trials = new ArrayList<>();
    if (residual.times().pulseCount() == 1) {
      // One pulse has a single Doppler cell, in which only the channels' times tell the rate.
      int count = 1 + (int) (span.length() * Resolution.of(frame.model()).ofPathRate());
      IntStream.range(0, count)
          .mapToObj(i -> new RangeDopplerCell(cell.path(), span.sample(2 * i + 1, 2 * count + 1)))
          .forEach(start -> at(set, start).ifPresent(trials::add));
    } else {
      at(set, cell).ifPresent(trials::add);
      boolean settled =
          !cfar.standsOut(CLUTTERED * cfar.powerAt(cell), cfar.clutterAt(cell))
              || set.cells().stream()
                  .anyMatch(other -> frame.grid().between(other, cell) < 2 * smear())
              || trials.stream().anyMatch(one -> one.gain > WELL_EXPLAINED * one.excess);
      if (!settled || span.length() > velocities.period()) {
        // Noise gives most of the peaks that fail, so their aliases must be peaks in their own
        // right.
        boolean failed =
            span.length() <= velocities.period()
                && trials.stream().allMatch(one -> one.gain <= least);
        double power = WELL_EXPLAINED * WELL_EXPLAINED * cfar.powerAt(cell);
        aliases(cell, Math.max(power, failed ? cfar.leastPeak() : 0))
            .forEach(alias -> at(set, alias).ifPresent(trials::add));
      }
    }
    return trials.stream().max(Comparator.comparingDouble(one -> one.gain - penalty(one, span)));
  }

  /** Among aliases that fit alike, the slowest is taken. */
  private double penalty(Trial trial, Interval span) {
    double rate = Math.abs(frame.model().pathRate(trial.added()));
    return rate > span.max()
        ? LobeSearch.POSSIBLE * cfar.noise()
            + Math.min(Math.max(0, trial.excess - trial.gain), CLEARLY * trial.gain)
        : rate / velocities.period() * cfar.noise();
  }

  /** The peaks of the aliases of a place that are above a power. */
  private List<RangeDopplerCell> aliases(RangeDopplerCell cell, double power) {
    double reach = velocities.span(0).max() + (velocities.isConfined() ? 0 : velocities.period());
    int most = (int) Math.min(RangeDopplerMap.MAX_PERIODS, 2 * reach / residual.ratePeriod() + 1);
    return IntStream.rangeClosed(-most, most)
        .filter(periods -> periods != 0)
        .boxed()
        .flatMap(periods -> peaksOfAlias(cell, periods, new Interval(-reach, reach), power))
        .sorted(Comparator.comparingDouble(peak -> -peak.power()))
        .limit(PeakSearch.MAX_CONTENDERS)
        .map(Maximum::cell)
        .toList();
  }

  /** Maps only the few Doppler cells over which one alias can be smeared. */
  private Stream<Maximum> peaksOfAlias(
      RangeDopplerCell cell, int periods, Interval allowed, double power) {
    RangeDopplerGrid grid = frame.grid();
    RangeDopplerCell alias =
        new RangeDopplerCell(cell.path(), cell.rate() + periods * residual.ratePeriod());
    double cells = smear() * Math.abs(periods) + 1;
    double half = Math.min(cells * grid.rateCell(), residual.ratePeriod() / 2);
    // The edge of a map can look like a peak, so the map reaches one cell further.
    Interval rates =
        new Interval(
            allowed.clamp(alias.rate() - half - grid.rateCell()),
            allowed.clamp(alias.rate() + half + grid.rateCell()));
    if (rates.length() == 0) {
      return Stream.empty();
    }
    if (spectra == null) {
      spectra = new DopplerSpectra(frame.model().of(residual), true).kept();
    }
    double repeat = frame.model().parameters().unambiguousPath();
    return new RangeDopplerMap(spectra, rates)
        .maxima(power).stream()
            .map(
                peak ->
                    new Maximum(
                        new RangeDopplerCell(
                            cell.path()
                                + Math.IEEEremainder(peak.cell().path() - cell.path(), repeat),
                            peak.cell().rate()),
                        peak.power()))
            .filter(
                peak ->
                    grid.between(peak.cell(), alias) < cells
                        && Math.abs(peak.cell().rate() - alias.rate()) < half);
  }

  /** How many cells to each side the next alias is smeared, by the walk that it does not follow. */
  private double smear() {
    return 1.5 + velocities.period() * residual.times().reach() / frame.grid().pathCell();
  }

  private Optional<Trial> at(FrameTargets set, RangeDopplerCell cell) {
    List<Integer> group = set.near(cell);
    if (group.size() == TargetSet.MAX_GROUP) {
      return Optional.empty();
    }
    SignalModel window = set.isolate(group, List.of(cell));
    List<Scatterer> known = RangeDopplerGrid.in(window, set.get(group));
    Measurements left = window.plus(-1, known);
    return directions
        .start(window.of(left), cell)
        .map(start -> Addition.fit(window, known, start, LevenbergMarquardt.COARSE))
        .map(FrameTargets::finished)
        .map(
            fit ->
                new Trial(
                    group,
                    fit,
                    left.energy() - fit.residualEnergy(),
                    left.energy() - left.sampleCount() * cfar.noiseAt(cell)));
  }
}
