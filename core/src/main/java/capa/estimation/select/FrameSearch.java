package capa.estimation.select;

import capa.estimation.detect.BlindRegion;
import capa.estimation.detect.DirectionSearch;
import capa.estimation.detect.FalseAlarms;
import capa.estimation.detect.RangeDopplerCfar;
import capa.estimation.detect.VelocitySearch;
import capa.estimation.fit.Fit;
import capa.estimation.fit.LevenbergMarquardt;
import capa.model.Measurements;
import capa.model.RangeDopplerCell;
import capa.model.RangeDopplerGrid;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.parallel.Work;
import capa.scenario.EstimationOptions;
import capa.scenario.Limits;
import capa.scene.Interval;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the targets in a small radar's frame. Its range-Doppler map shows many targets at once, so
 * each round fits every peak that a CFAR detector finds in the residual's map. The groups are then
 * refitted in turn, as in the RELAX algorithm (Li and Stoica, 1996).
 */
public final class FrameSearch {
  private static final int MAX_ROUNDS = 12;
  private static final int MAX_REFITS = 8;

  /**
   * A refit that gains under this share of a sample's noise moves a target by a third of its error.
   */
  private static final double SETTLED = 0.1;

  /** A peak within this many cells of a target may be only what that target's fit has left. */
  private static final double BESIDE = 2;

  /** The spurs of a target are 20 dB below it. */
  private static final double SPUR = 0.01;

  /** So many peaks that look like clutter are tried, since targets that crowd together do too. */
  private static final int MAX_CLUTTERED = 4;

  /** A map in single precision shows nothing that is this far below the echo's energy. */
  private static final double ROUNDING = 1e-13;

  private final FrameTargets.Frame frame;
  private final RangeDopplerGrid grid;
  private final BlindRegion region;
  private final EstimationOptions options;
  private final DirectionSearch directions;
  private final FalseAlarms falseAlarms;
  private final Interval rates;
  private final double rounding;

  /** The peaks that a fit has rejected, which are not tried again. */
  private final List<RangeDopplerCell> rejected = new ArrayList<>();

  private FrameTargets set;
  private RangeDopplerCfar cfar;
  private final RangeDopplerCfar first;
  private double threshold;

  /** How many peaks have been met that do not stand out from their clutter. */
  private int cluttered;

  public FrameSearch(SignalModel model, BlindRegion region, EstimationOptions options) {
    this.region = region;
    this.options = options;
    Measurements data = model.data();
    grid = new RangeDopplerGrid(model);
    frame =
        new FrameTargets.Frame(
            model,
            grid,
            data.isReal(),
            options.movingOnly(),
            Interference.leakageCells(grid, options));
    directions = new DirectionSearch(model, region);
    falseAlarms = directions.falseAlarms(options.falseAlarmRate());
    rates = VelocitySearch.of(model, region).span(0);
    rounding = ROUNDING * data.energy();
    set = new FrameTargets(frame, List.of(), data, 0);
    cfar = first = map();
  }

  /** The map of the residual. Its noise sets the threshold and the order of the leakage. */
  private RangeDopplerCfar map() {
    Measurements data = frame.model().data();
    double strongest = set.targets().stream().mapToDouble(Scatterer::energy).max().orElse(0);
    double unit = falseAlarms.threshold(1);
    double least =
        Math.max(rounding, strongest * Math.pow(10, -options.dynamicRange() / 10) / unit);
    RangeDopplerCfar map =
        new RangeDopplerCfar(
            frame.model().of(set.residual()),
            grid,
            data.times().pulseCount() > 1 ? rates : new Interval(0, 0),
            least + Double.MIN_NORMAL);
    threshold = map.freedom() * Math.expm1(unit / map.freedom());
    set = set.with(map.noise());
    return map;
  }

  /** Finds the targets, and returns them with the maps of the echo and of what they leave. */
  public FrameSelection run() {
    for (int round = 0; round < MAX_ROUNDS && addPeaks(round); round++) {
      refit();
      cfar = map();
    }
    FrameTargets found = set;
    double inCell = Math.log(directions.size() / options.falseAlarmRate());
    set = new FrameReview(frame, cfar, threshold, inCell).revised(found);
    List<Integer> leaks =
        IntStream.range(0, set.targets().size())
            .filter(n -> isLeakage(set.cell(n)))
            .boxed()
            .toList();
    set = leaks.isEmpty() ? set : set.replace(leaks, List.of());
    if (set != found) {
      refit();
      cfar = map();
    }
    return new FrameSelection(set, first, cfar, directions, falseAlarms, rates.max() / 2);
  }

  /**
   * Adds the peaks that stand apart or, if there are none, those beside a target. It tells whether
   * the residual is worth another map.
   */
  private boolean addPeaks(int round) {
    List<RangeDopplerCell> apart = new ArrayList<>();
    List<RangeDopplerCell> beside = new ArrayList<>();
    List<RangeDopplerCell> peaks = cfar.peaks();
    for (RangeDopplerCell peak : peaks) {
      RangeDopplerCell cell = new RangeDopplerCell(region.unwrapped(peak.path()), peak.rate());
      if (!isLeakage(peak)
          && rejected.stream().allMatch(old -> grid.between(old, cell) > 1)
          && (cfar.standsOut(cell) || cluttered++ < MAX_CLUTTERED)) {
        boolean near =
            set.near(cell).stream().anyMatch(n -> grid.between(set.cell(n), cell) < BESIDE);
        (near ? beside : apart).add(cell);
      }
    }
    FrameAliases aliases = new FrameAliases(frame, set.residual(), cfar, region, directions);
    int before = set.targets().size();
    List<RangeDopplerCell> added = new ArrayList<>();
    for (RangeDopplerCell cell : apart) {
      if (added.stream().noneMatch(strong -> mayBeSpur(cell, strong))
          && add(cell, false, aliases)) {
        added.add(cell);
      }
    }
    if (set.targets().size() == before) {
      beside.forEach(cell -> add(cell, true, aliases));
    }
    // The first map still holds the leakage, whose side lobes may have hidden a target.
    return set.targets().size() > before
        || (round == 0 && peaks.stream().anyMatch(this::isLeakage));
  }

  /**
   * The map reads each frequency's nearest Doppler bin, which scatters a little of a moving target
   * along its range. A peak that may be such a spur waits for the map without that target.
   */
  private boolean mayBeSpur(RangeDopplerCell peak, RangeDopplerCell target) {
    return grid.fromStatic(target) > 1
        && Math.abs(peak.rate() - target.rate()) < BESIDE * grid.rateCell()
        && cfar.powerAt(peak) < SPUR * cfar.powerAt(target);
  }

  /** Whether a place belongs to the leakage, or to clutter that the user has asked to remove. */
  private boolean isLeakage(RangeDopplerCell cell) {
    return frame.isLeakage(cell, 0) || (frame.movingOnly() && grid.fromStatic(cell) < 1);
  }

  /** Fits a point at a peak, and keeps it if the likelihood-ratio test passes in the whole echo. */
  private boolean add(RangeDopplerCell cell, boolean beside, FrameAliases aliases) {
    Work.checkCancelled();
    double least = threshold * cfar.noiseAt(cell);
    FrameAliases.Trial trial =
        set.targets().size() < 2 * Limits.TARGETS
            ? aliases.best(set, cell, least).orElse(null)
            : null;
    if (trial != null && trial.gain() > least && (!beside || trial.isDominant())) {
      FrameTargets larger = set.replace(trial.group(), trial.fit().targets());
      if (larger.gainOver(set, cell) > least) {
        set = larger;
        return true;
      }
    }
    rejected.add(cell);
    return false;
  }

  /** Refits each group to what the others leave, until none gains. */
  private void refit() {
    boolean changed = true;
    for (int pass = 0; changed && pass < MAX_REFITS; pass++) {
      changed = false;
      set = set.with(set.noise());
      for (List<Integer> group : set.groups()) {
        Work.checkCancelled();
        changed |= refit(group);
      }
    }
  }

  /** Refits one group, and tells whether that may matter to the others. */
  private boolean refit(List<Integer> group) {
    Fit start = set.fit(group);
    List<Scatterer> old = RangeDopplerGrid.in(start.model(), set.get(group));
    Fit fit = FrameTargets.finished(LevenbergMarquardt.COARSE.refine(start));
    double gain = start.model().plus(-1, old).energy() - fit.residualEnergy();
    double least =
        fit.residual().isNoise()
            ? SETTLED * set.noise()
            : LevenbergMarquardt.COARSE.marginal() * fit.residualEnergy();
    FrameTargets moved = gain > least ? set.replace(group, fit.targets()) : set;
    if (moved == set || !(moved.gainOver(set, set.cell(group.get(0))) > 0)) {
      return false;
    }
    set = moved;
    return gain > least / SETTLED;
  }
}
