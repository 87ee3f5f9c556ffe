package capa.estimation.select;

import capa.estimation.detect.FalseAlarms;
import capa.estimation.detect.LobeSearch;
import capa.estimation.detect.Neighbourhood;
import capa.estimation.detect.SearchRegion;
import capa.estimation.detect.VelocitySearch;
import capa.estimation.fit.Fit;
import capa.estimation.fit.LevenbergMarquardt;
import capa.imaging.Peak;
import capa.imaging.PeakSearch;
import capa.matrix.Assignment;
import capa.model.ArrayGeometry;
import capa.model.Measurements;
import capa.model.Resolution;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the highest peak of the likelihood in each of some neighbourhoods, and never leaves them.
 */
public final class LocalSearch {
  /** A peak with this share of the highest cannot be a side lobe of a filled array. */
  private static final double ABOVE_SIDE_LOBES = 0.15;

  /**
   * A target on a side lobe leaves most of its energy, and this many √samples of it cannot hide.
   */
  static final double UNMISTAKABLE = 30;

  private final LobeSearch lobes;
  private final SignalModel model;
  private final List<Neighbourhood> homes;
  private final List<Point> centres;
  private final LevenbergMarquardt solver;
  private final Map<Integer, PeakSearch> searches = new HashMap<>();
  private final List<Point> contenders = new ArrayList<>();

  public LocalSearch(LobeSearch lobes, List<Neighbourhood> homes) {
    this.lobes = lobes;
    this.homes = homes;
    model = lobes.whole();
    centres = homes.stream().map(Neighbourhood::middle).toList();
    solver = solver(homes);
  }

  /** The fit that keeps each target in its own neighbourhood. */
  public static LevenbergMarquardt solver(List<? extends SearchRegion> homes) {
    return LevenbergMarquardt.EXACT.confinedBy((n, point) -> homes.get(n).confined(point));
  }

  /** The targets as points, in the neighbourhoods' order. */
  public TargetSet points() {
    Fit given = Fit.of(model, homes.stream().map(Neighbourhood::expected).toList());
    // A fit of all pulses is slow, and in vain from a start in the wrong Doppler cell.
    boolean hopeless =
        model.isTimed()
            && given.residualEnergy() - given.residual().freedom() * model.data().noise()
                > given.explainedEnergy();
    Fit direct = hopeless ? given : solver.withSteps(8).refine(given);
    if (isUnmistakable(direct)) {
      return ordered(solver.refine(direct));
    }
    Fit searched = model.isTimed() ? strongestMovingFirst() : strongestFirst();
    return ordered(
        hopeless && searched.residual().isNoise()
            ? searched
            : Collections.min(
                List.of(searched, solver.refine(direct)),
                Comparator.comparingDouble(Fit::residualEnergy)));
  }

  /** Settles each target's lobe, and gives it an envelope if the echo calls for one. */
  public Selection finish(TargetSet points, double falseAlarmRate) {
    LobeReview lobed = LobeReview.of(points, lobes, contenders, homes::get, solver);
    TargetSet set = lobed.set();
    for (int sweep = 0; sweep < 2 && !set.residual().isNoise(); sweep++) {
      for (List<Integer> group : set.neighbourhoods()) {
        Fit fit = set.fit(group);
        Fit extended =
            new EnvelopeOrder(solver.forTargets(group), set.clutter(fit.targets().get(0)))
                .select(fit);
        set = extended == fit ? set : set.replace(group, extended);
      }
      set = set.refined(solver);
    }
    // A neighbourhood is about three beams wide along each axis.
    double[] extents = new double[model.parameters().coordinates()];
    Arrays.fill(extents, 3 * Resolution.BEAM);
    return new Selection(set, lobed.rivals(), new FalseAlarms(extents, falseAlarmRate), 0, 0);
  }

  /** Whether a search has had to thin its lattice, and so may have missed the highest peak. */
  public boolean isIncomplete() {
    return !searches.values().stream().allMatch(PeakSearch::isComplete);
  }

  /** Whether no other peak can be higher. Only a filled array's side lobes are sure to be low. */
  private boolean isUnmistakable(Fit fit) {
    ArrayGeometry tx = lobes.imaged().tx();
    double least = UNMISTAKABLE * Math.sqrt(model.data().sampleCount()) * model.data().noise();
    return model.rx().isFilled()
        && (tx == null || tx.isFilled())
        && fit.residual().isNoise()
        && IntStream.range(0, homes.size()).allMatch(n -> fit.uniqueEnergy(n) > least);
  }

  /** Places the clearest peaks, fits and removes them, and looks again for the rest. */
  private Fit strongestFirst() {
    List<Integer> placed = new ArrayList<>();
    List<Scatterer> targets = new ArrayList<>();
    Resolution resolution = Resolution.of(lobes.imaged());
    while (true) {
      Measurements residual = model.plus(-1, targets);
      List<Integer> open =
          new ArrayList<>(
              IntStream.range(0, homes.size()).filter(n -> !placed.contains(n)).boxed().toList());
      Map<Integer, List<Peak>> peaks =
          open.stream().collect(Collectors.toMap(n -> n, n -> peaks(n, residual)));
      List<Peak> highest =
          open.stream()
              .map(n -> peaks.get(n))
              .map(all -> Objects.requireNonNull(all).get(0))
              .sorted(Peak.STRONGEST_FIRST)
              .toList();
      List<Point> taken = new ArrayList<>();
      for (Peak peak : highest) {
        Point at = peak.position();
        // Where neighbourhoods overlap, a peak belongs to the one whose centre is nearest.
        Optional<Integer> home =
            open.stream()
                .filter(n -> homes.get(n).contains(at))
                .min(Comparator.comparingDouble(n -> centres.get(n).distanceTo(at)));
        if (home.isPresent()
            && (taken.isEmpty()
                || (model.rx().isFilled()
                    && peak.power() >= ABOVE_SIDE_LOBES * highest.get(0).power()
                    && taken.stream()
                        .allMatch(other -> resolution.between(at, other) > 2 * Resolution.BEAM)))) {
          List<Point> rivals = PeakSearch.contenders(Objects.requireNonNull(peaks.get(home.get())));
          contenders.addAll(rivals);
          targets.add(
              lobes.start(residual, rivals, homes.get(home.get())).orElse(Scatterer.at(at)));
          taken.add(at);
          placed.add(home.get());
          open.remove(home.get());
        }
      }
      if (open.isEmpty()) {
        return solver.refine(
            model,
            IntStream.range(0, homes.size())
                .mapToObj(n -> targets.get(placed.indexOf(n)))
                .toList());
      }
      Collections.copy(
          targets,
          solver.withSteps(8).forTargets(placed).refine(model, List.copyOf(targets)).targets());
    }
  }

  /**
   * The same for moving targets, which are placed one at a time, since each has its own Doppler
   * shift to compensate.
   */
  private Fit strongestMovingFirst() {

    List<Integer> placed = new ArrayList<>();
    List<Scatterer> targets = new ArrayList<>();
    while (placed.size() < homes.size()) {
      Measurements residual = model.plus(-1, targets);
      Scatterer strongest =
          IntStream.range(0, homes.size())
              .filter(n -> !placed.contains(n))
              .mapToObj(
                  n ->
                      new VelocitySearch(lobes, homes.get(n))
                          .strongest(
                              residual,
                              homes.get(n).expected(),
                              0,
                              (echo, minPower) -> contenders(n, echo))
                          .map(fit -> fit.targets().get(0))
                          .orElse(homes.get(n).expected()))
              .max(Comparator.comparingDouble(Scatterer::energy))
              .orElseThrow();
      placed.add(
          IntStream.range(0, homes.size())
              .boxed()
              .filter(n -> !placed.contains(n) && homes.get(n).contains(strongest.position()))
              .min(Comparator.comparingDouble(n -> distance(homes.get(n).expected(), strongest)))
              .orElseThrow());
      targets.add(strongest);
      Collections.copy(
          targets,
          solver.withSteps(8).forTargets(placed).refine(model, List.copyOf(targets)).targets());
    }
    return solver.refine(
        model,
        IntStream.range(0, homes.size()).mapToObj(n -> targets.get(placed.indexOf(n))).toList());
  }

  private List<Point> contenders(int home, Measurements echo) {
    List<Point> rivals = PeakSearch.contenders(peaks(home, echo));
    contenders.addAll(rivals);
    return rivals;
  }

  /**
   * How far a target is from where another is expected: in metres if they keep still, and otherwise
   * in beams, which counts the velocity.
   */
  private double distance(Scatterer expected, Scatterer found) {
    return model.isTimed()
        ? Resolution.of(model).between(expected, found)
        : expected.position().distanceTo(found.position());
  }

  private List<Peak> peaks(int home, Measurements residual) {
    List<Peak> peaks =
        searches
            .computeIfAbsent(
                home,
                n ->
                    new PeakSearch(
                        lobes.imaged(), homes.get(n).volume(lobes.imaged()), PeakSearch.THOROUGH))
            .peaks(residual, 0, done -> {});
    return peaks.isEmpty() ? List.of(new Peak(centres.get(home), 0)) : peaks;
  }

  /** Gives each estimate to the nearest centre, if all then still lie in their neighbourhoods. */
  private TargetSet ordered(Fit fit) {
    int[] order =
        Assignment.minimumCost(
            homes.stream()
                .map(
                    home ->
                        fit.targets().stream()
                            .mapToDouble(found -> Math.pow(distance(home.expected(), found), 2))
                            .toArray())
                .toArray(double[][]::new));
    boolean swapped =
        IntStream.range(0, order.length).anyMatch(n -> order[n] != n)
            && IntStream.range(0, order.length)
                .allMatch(n -> homes.get(n).contains(fit.position(order[n])));
    return TargetSet.of(
        swapped
            ? solver.refine(model, Arrays.stream(order).mapToObj(fit.targets()::get).toList())
            : fit);
  }
}
