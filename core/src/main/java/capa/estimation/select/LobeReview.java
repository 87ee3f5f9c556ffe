package capa.estimation.select;

import capa.estimation.detect.LobeSearch;
import capa.estimation.detect.SearchRegion;
import capa.estimation.detect.VelocitySearch;
import capa.estimation.fit.Fit;
import capa.estimation.fit.LevenbergMarquardt;
import capa.imaging.Peak;
import capa.imaging.PeakSearch;
import capa.model.Resolution;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * A set whose targets have each chosen their lobe again, now that the others' echoes are removed.
 *
 * @param rivals for each target, another place that is possible too
 */
public record LobeReview(TargetSet set, List<Optional<Point>> rivals) {
  /**
   * Motion compensation is not exact, so a place that is nearer than this in the metric of the
   * resolution is no other peak.
   */
  private static final double MIN_FINE_PEAK_DISTANCE = 0.05;

  /**
   * Besides its own peak, each target tries those of {@code others} that explain much of its echo.
   */
  public static LobeReview of(
      TargetSet start,
      LobeSearch lobes,
      List<Point> others,
      IntFunction<SearchRegion> regions,
      LevenbergMarquardt solver) {
    TargetSet set = start;
    List<Optional<Point>> rivals = new ArrayList<>();
    for (int n = 0; n < start.size(); n++) {
      Fit alias =
          DopplerAliases.better(set, n, new VelocitySearch(lobes, regions.apply(n))).orElse(null);
      set = alias == null ? set : set.replace(List.of(n), alias).refined(solver);
      Scatterer own = set.get(n).withEnvelope(null);
      LobeSearch.Lobe lobe = bestLobe(set, n, lobes, others, regions.apply(n)).orElse(null);
      rivals.add(Optional.ofNullable(lobe).map(LobeSearch.Lobe::rival));
      if (lobe != null && isElsewhere(set, own, lobe.fit().position(0))) {
        TargetSet moved = set.replace(List.of(n), inMotion(set, n, lobe.fit())).refined(solver);
        boolean otherLobe = set.resolution().between(own.position(), lobe.fit().position(0)) > 1;
        boolean possible =
            moved.residual().energy()
                < set.residual().energy()
                    + (otherLobe ? LobeSearch.POSSIBLE * set.residual().variance() : 0);
        set = possible ? moved : set;
        if (otherLobe && !possible && lobe.rival() != null) {
          rivals.set(n, Optional.of(lobe.fit().position(0)));
        }
      }
      Fit mirrored = MirrorVelocity.of(set, n, solver).orElse(null);
      if (mirrored != null && mirrored.residualEnergy() < set.residual().energy()) {
        set = set.replace(List.of(n), mirrored).refined(solver);
      }
    }
    return new LobeReview(set, rivals);
  }

  /**
   * Currents change as a target moves through their beams, which can give its likelihood several
   * peaks within one beam of the receiver.
   */
  private static boolean hasFinePeaks(TargetSet set) {
    return set.model().isTimed() && set.model().hasCurrents();
  }

  private static boolean isElsewhere(TargetSet set, Scatterer target, Point lobe) {
    double distance = set.resolution().between(target.position(), lobe);
    return distance > 1
        || (hasFinePeaks(set)
            && distance > MIN_FINE_PEAK_DISTANCE
            && distance * distance * target.energy()
                > LobeSearch.POSSIBLE * set.residual().variance());
  }

  /** The fit at another lobe of a compensated echo, with the target's Doppler shift given back. */
  private static Fit inMotion(TargetSet set, int target, Fit lobe) {
    SignalModel model = set.model();
    Scatterer start =
        Scatterer.at(lobe.position(0), lobe.targets().get(0).delay()).movingAs(set.get(target));
    return model.isTimed()
        ? Fit.of(
            set.isolate(List.of(target)),
            List.of(model.withPathRate(start, model.pathRate(set.get(target)))))
        : lobe;
  }

  private static Optional<LobeSearch.Lobe> bestLobe(
      TargetSet set, int target, LobeSearch lobes, List<Point> others, SearchRegion region) {
    Scatterer own = set.get(target).withEnvelope(null);
    List<Point> points = new ArrayList<>(List.of(own.position()));
    others.stream()
        .filter(
            other ->
                region.confined(other).equals(other)
                    && set.resolution().between(own.position(), other) > Resolution.BEAM)
        .forEach(points::add);
    boolean unimodal = !lobes.needsRangeSearch() && !hasFinePeaks(set);
    if (points.size() == 1 && unimodal) {
      return Optional.empty();
    }
    SignalModel alone = set.isolate(List.of(target)).compensatedFor(own);
    SignalModel imaged = lobes.imaged().of(alone.data());
    List<Point> contenders =
        PeakSearch.contenders(
            Peak.at(points, imaged).stream().sorted(Peak.STRONGEST_FIRST).toList());
    return contenders.equals(List.of(own.position())) && unimodal
        ? Optional.empty()
        : lobes.best(alone.data(), contenders, List.of(own.atRest()), region);
  }
}
