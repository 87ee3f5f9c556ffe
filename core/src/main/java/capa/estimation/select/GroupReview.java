package capa.estimation.select;

import capa.estimation.detect.LobeSearch;
import capa.estimation.detect.SearchRegion;
import capa.estimation.fit.Fit;
import capa.estimation.fit.LevenbergMarquardt;
import capa.imaging.Peak;
import capa.model.Beamformer;
import capa.model.Measurements;
import capa.model.Resolution;
import capa.model.Scatterer;
import capa.scene.Point;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Revises one group of neighbours: drops needless targets, selects envelopes, and splits them. */
record GroupReview(LobeSearch lobes, SearchRegion region, double threshold) {
  /** Within this many beams of another, a target may be no more than a part of its envelope. */
  private static final double CROWDED = 2;

  /** An antenna's pattern leaves peaks of up to this share of a target's energy beside it. */
  private static final double PATTERN_PEAK = 0.015;

  /** A strong pattern leaves higher ones, within this many beams. */
  private static final double CLOSE = 1.5;

  /** Whether the newest target is a close or faint companion of others, as a pattern would give. */
  static boolean mayBeEnvelope(TargetSet before, Scatterer added, double gain, boolean dominant) {
    List<Scatterer> neighbours = before.get(before.near(added));
    if (neighbours.isEmpty()) {
      return false;
    }
    double energy = neighbours.stream().mapToDouble(Scatterer::energy).sum();
    boolean close = before.resolution().between(added, neighbours.get(0)) < CLOSE * Resolution.BEAM;
    return (close && (!dominant || added.energy() > energy + gain))
        || gain < PATTERN_PEAK * energy
        || neighbours.size() == TargetSet.MAX_GROUP;
  }

  /**
   * The set with a group's needless targets dropped, and the envelopes of the rest selected anew.
   */
  TargetSet simplify(TargetSet set, List<Integer> group) {
    if (isEvident(set, group)) {
      return set;
    }
    Fit current = set.fit(group);
    SeparationTest test = test(set, group);
    // Neighbours' envelopes may hold each other's echoes, so they start again from points.
    Fit best =
        group.size() == 1
            ? test.order().select(LevenbergMarquardt.ROUGH.refine(current))
            : merged(Hypothesis.of(current, test.order(), false), test, set.resolution())
                .extended();
    return set.replace(group, best);
  }

  /**
   * The set with up to {@code room} more targets in a group, if they pass the {@link
   * SeparationTest}.
   *
   * @param pending a peak beside the group, to be tried first; absent if its envelopes are up to
   *     date
   */
  TargetSet split(TargetSet set, List<Integer> group, @Nullable Scatterer pending, int room) {
    SeparationTest test = test(set, group);
    Hypothesis whole = Hypothesis.of(set.fit(group), test.order(), pending == null);
    Fit best = split(whole, pending, test, set.resolution(), room).extended();
    return set.replace(group, best);
  }

  private SeparationTest test(TargetSet set, List<Integer> group) {
    EnvelopeOrder order =
        new EnvelopeOrder(LevenbergMarquardt.ROUGH, set.clutter(set.get(group.get(0))));
    return new SeparationTest(order, set.resolution(), threshold, patternShare(set, group));
  }

  /**
   * Antenna patterns give every target an envelope, so the least that another has is expected. A
   * weaker target with none tells nothing, since noise may hide it.
   */
  private static double patternShare(TargetSet set, List<Integer> group) {
    double strongest = set.get(group).stream().mapToDouble(Scatterer::energy).max().orElseThrow();
    return set.all().stream()
        .filter(
            n -> !group.contains(n) && (!set.get(n).isPoint() || set.get(n).energy() > strongest))
        .mapToDouble(n -> set.get(n).envelopeEnergy() / set.get(n).energy())
        .min()
        .orElse(0);
  }

  /**
   * Whether points explain all but the stated noise, and no pattern could have posed as one of
   * them.
   */
  static boolean isEvident(TargetSet set, List<Integer> group) {
    if (!set.residual().isNoise() || !set.get(group).stream().allMatch(Scatterer::isPoint)) {
      return false;
    }
    Fit fit = set.fit(group);
    return IntStream.range(0, fit.targets().size())
        .allMatch(
            n ->
                !isCrowded(fit, n, set.resolution())
                    || (!SeparationTest.hasTwins(fit)
                        && fit.uniqueEnergy(n)
                            > SeparationTest.INIMITABLE * set.residual().variance()));
  }

  private static boolean isCrowded(Fit fit, int target, Resolution resolution) {
    return IntStream.range(0, fit.targets().size())
        .anyMatch(
            n ->
                n != target
                    && resolution.between(fit.targets().get(n), fit.targets().get(target))
                        < CROWDED * Resolution.BEAM);
  }

  /** Backward elimination: drops targets, the least needed first, while the rest do as well. */
  private static Hypothesis merged(Hypothesis whole, SeparationTest test, Resolution resolution) {
    Fit points = whole.points();
    List<Integer> crowded =
        IntStream.range(0, points.targets().size())
            .boxed()
            .filter(n -> isCrowded(points, n, resolution))
            .sorted(Comparator.comparingDouble(points::uniqueEnergy))
            .toList();
    // Whichever target of a pair is dropped, the other moves to the same place.
    for (int target : crowded.subList(0, Math.max(0, crowded.size() - 1))) {
      Hypothesis fewer = whole.without(target);
      if (!test.isSeparate(whole, target, fewer)) {
        return merged(fewer, test, resolution);
      }
    }
    return whole;
  }

  /** An envelope may have swallowed neighbours, which are then the peaks of what points leave. */
  private Hypothesis split(
      Hypothesis whole,
      @Nullable Scatterer pending,
      SeparationTest test,
      Resolution resolution,
      int room) {
    Hypothesis more = whole;
    for (int added = 0; added < Math.min(room, BlindSearch.LOOK_AHEAD); added++) {
      Scatterer next =
          added == 0 && pending != null
              ? pending
              : strongestNear(more.points(), resolution).orElse(null);
      if (next == null) {
        break;
      }
      Hypothesis before = more;
      more = more.with(next);
      int last = more.points().targets().size() - 1;
      if (added == 0 ? test.isSeparate(more, last, whole) : test.favoursPoints(more, last, whole)) {
        return more;
      }
      // Only points that each explain most of what envelopes would can be a cluster of real
      // targets.
      double goal = whole.extended().residualEnergy();
      if (!(more.points().residualEnergy() - goal < (before.points().residualEnergy() - goal) / 2
          && more.points().residualEnergy() > goal)) {
        break;
      }
    }
    return whole;
  }

  private Optional<Scatterer> strongestNear(Fit fit, Resolution resolution) {
    Scatterer first = fit.targets().get(0);
    Measurements residual =
        fit.model().of(fit.model().plus(-1, fit.targets())).compensatedFor(first).data();
    List<Point> points =
        fit.targets().stream()
            .flatMap(
                target ->
                    resolution
                        .around(target.position(), fit.model().parameters().freeAxes(), 3, 1.3)
                        .stream())
            .filter(fit.model()::isVisible)
            .toList();
    Peak peak = Peak.highest(points, new Beamformer(lobes.imaged().of(residual)).power(points), 0);
    return lobes
        .start(residual, List.of(peak.position()), region)
        .map(start -> Scatterer.at(start.position(), start.delay()).movingAs(first));
  }
}
