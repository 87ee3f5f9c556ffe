package capa.estimation.select;

import capa.estimation.fit.Fit;
import capa.estimation.fit.LevenbergMarquardt;
import capa.matrix.ComplexMatrix;
import capa.model.Measurements;
import capa.model.RangeDopplerCell;
import capa.model.RangeDopplerGrid;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.model.StaticEcho;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The targets found so far in a radar's frame, and the residual that they leave. Each group of
 * neighbours is fitted in its own {@linkplain RangeDopplerGrid window} of that residual.
 */
public final class FrameTargets {
  /** Within this many cells of range and Doppler, two echoes are fitted together. */
  private static final double NEAR = 4;

  /** From this many Doppler cells on, an echo hardly overlaps with the static clutter. */
  private static final double MOVING = 1.5;

  /** The static echo is clutter if it is this many times what noise would give. */
  private static final double CLUTTERED = 2;

  /** A change of the noise by under this share is within its own error, and spoils no fit. */
  private static final double SAME_NOISE = 0.02;

  /**
   * What does not change during a search.
   *
   * @param real whether the samples are the real part of the echo alone
   * @param movingOnly whether all of the static echo is left out, and not only the leakage
   * @param leakageCells how many range cells the leakage reaches
   */
  record Frame(
      SignalModel model,
      RangeDopplerGrid grid,
      boolean real,
      boolean movingOnly,
      double leakageCells) {
    /** Whether a place is still, and within so many range cells beyond the leakage's reach. */
    boolean isLeakage(RangeDopplerCell cell, double beyond) {
      return grid.fromAntennas(cell) <= leakageCells + beyond && grid.fromStatic(cell) < MOVING;
    }

    /** How many complex values of one cell the gains and directions of some targets leave. */
    double freedomOfCell(int targets) {
      return model.data().channels().count()
          - targets * (model.parameters().coordinates() + 1) / 2.0;
    }
  }

  private final Frame frame;
  private final List<Scatterer> targets;

  /** The samples less the targets' echoes, with the noise's variance. */
  private final Measurements rest;

  private final double restEnergy;
  private final StaticEcho still;
  private final int leakageTerms;
  private final StaticEcho leakage;
  private final Map<List<Integer>, Fit> fits = new HashMap<>();
  private @Nullable Measurements withoutLeakage;
  private @Nullable Measurements withoutStill;

  FrameTargets(Frame frame, List<Scatterer> targets, Measurements rest, int leakageTerms) {
    this(frame, targets, rest, rest.energy(), StaticEcho.of(rest), leakageTerms);
  }

  private FrameTargets(
      Frame frame,
      List<Scatterer> targets,
      Measurements rest,
      double restEnergy,
      StaticEcho still,
      int leakageTerms) {
    this.frame = frame;
    this.targets = targets;
    this.rest = rest;
    this.restEnergy = restEnergy;
    this.still = still;
    this.leakageTerms = leakageTerms;
    leakage = frame.movingOnly ? still : still.leakage(leakageTerms);
  }

  public List<Scatterer> targets() {
    return targets;
  }

  public List<Scatterer> get(List<Integer> group) {
    return group.stream().map(targets::get).toList();
  }

  public RangeDopplerCell cell(int target) {
    return RangeDopplerCell.of(frame.model, targets.get(target));
  }

  List<RangeDopplerCell> cells() {
    return IntStream.range(0, targets.size()).mapToObj(this::cell).toList();
  }

  public double noise() {
    return rest.noise();
  }

  /** See {@link Frame#freedomOfCell}. */
  public double freedomOfCell(int count) {
    return frame.freedomOfCell(count);
  }

  /** Whether the leakage's polynomials may have taken a part of an echo, which biases its fit. */
  public boolean bordersOnLeakage(RangeDopplerCell cell) {
    return leakageTerms > 0 && frame.isLeakage(cell, 1);
  }

  public StaticEcho leakage() {
    return still.leakage(leakageTerms);
  }

  /** The same targets in this noise, with as many terms as the leakage needs. */
  FrameTargets with(double noise) {
    int terms = still.leakageTerms(frame.leakageCells, noise);
    return terms == leakageTerms && Math.abs(noise / noise() - 1) < SAME_NOISE
        ? this
        : new FrameTargets(frame, targets, rest.withNoise(noise), restEnergy, still, terms);
  }

  /** What the targets and the leakage leave. */
  Measurements residual() {
    if (withoutLeakage == null) {
      withoutLeakage = leakageTerms == 0 && !frame.movingOnly ? rest : leakage.removedFrom(rest);
    }
    return withoutLeakage;
  }

  /** The same without any static clutter, whose side lobes would disturb a fit. */
  private Measurements movingResidual() {
    if (withoutStill == null) {
      withoutStill = still.removedFrom(rest);
    }
    return withoutStill;
  }

  /** Whether these places are fitted without the static clutter. */
  private boolean leavesOutClutter(List<RangeDopplerCell> cells) {
    return cells.stream().allMatch(cell -> frame.grid.fromStatic(cell) > MOVING)
        && still.plus(-1, leakage).energy()
            > CLUTTERED * noise() * rest.frequencyCount() * rest.channels().count();
  }

  /** The energy that this leaves less than an earlier set did, as a fit at some place sees it. */
  double gainOver(FrameTargets earlier, RangeDopplerCell cell) {
    boolean moving = earlier.leavesOutClutter(List.of(cell));
    return earlier.energy(moving) - energy(moving);
  }

  private double energy(boolean moving) {
    return restEnergy - (moving ? still : leakage).energy();
  }

  /** The indices of the targets near a place, the nearest first. */
  List<Integer> near(RangeDopplerCell place) {
    double[] distances =
        IntStream.range(0, targets.size())
            .mapToDouble(n -> frame.grid.between(place, cell(n)))
            .toArray();
    return IntStream.range(0, targets.size())
        .filter(n -> distances[n] < NEAR)
        .boxed()
        .sorted(Comparator.comparingDouble(n -> distances[n]))
        .limit(TargetSet.MAX_GROUP)
        .toList();
  }

  /** The targets in groups of neighbours, the strongest first. */
  public List<List<Integer>> groups() {
    return TargetSet.grouped(targets, n -> near(cell(n)));
  }

  /** The model of the echo less all targets but these, in a window round them and other places. */
  SignalModel isolate(List<Integer> group, List<RangeDopplerCell> further) {
    List<RangeDopplerCell> cells = new ArrayList<>(further);
    group.forEach(n -> cells.add(cell(n)));
    SignalModel window =
        frame.grid.window(
            leavesOutClutter(cells) ? movingResidual() : residual(), get(group), further);
    return window.of(window.plus(1, RangeDopplerGrid.in(window, get(group))));
  }

  /** The fit of a group's targets where they stand. */
  public Fit fit(List<Integer> group) {
    return fits.computeIfAbsent(
        group,
        unused -> {
          SignalModel window = isolate(group, List.of());
          return Fit.of(window, RangeDopplerGrid.in(window, get(group)));
        });
  }

  /** A coarse fit, which is refined closely if it leaves only noise. */
  static Fit finished(Fit fit) {
    return fit.residual().isNoise()
        ? MirrorVelocity.resolved(LevenbergMarquardt.ROUGH.refine(fit))
        : fit;
  }

  /** This set with some fitted targets in place of a group. Any further ones come last. */
  FrameTargets replace(List<Integer> group, List<Scatterer> fitted) {
    List<Scatterer> others = RangeDopplerGrid.in(frame.model, fitted);
    List<Scatterer> change = new ArrayList<>(others);
    for (Scatterer old : get(group)) {
      change.add(old.withAmplitudes(old.amplitudes().times(-1), old.energy()));
    }
    // A real sample holds the echo and its conjugate, which together are twice its real part.
    Measurements left = frame.model.of(rest).plus(frame.real ? -2 : -1, change);
    return new FrameTargets(
        frame,
        TargetSet.replaced(targets, group, others),
        frame.real ? left.with(left.samples().stream().map(FrameTargets::realPart).toList()) : left,
        leakageTerms);
  }

  private static ComplexMatrix realPart(ComplexMatrix values) {
    return new ComplexMatrix(
        values.rows(), values.columns(), values.re(), new double[values.re().length]);
  }

  /** The targets in the whole echo, less its leakage and the image that real samples hold. */
  public TargetSet whole() {
    SignalModel model = frame.model;
    Measurements echo =
        frame.real ? model.of(residual()).plus(1, targets) : leakage.removedFrom(model.data());
    return TargetSet.of(model.of(model.data().with(echo.samples())), targets, residual());
  }
}
