package capa.estimation.detect;

import capa.estimation.fit.Fit;
import capa.imaging.PeakSearch;
import capa.model.Beamformer;
import capa.model.DelayProfile;
import capa.model.Parameters;
import capa.model.PropagationPath;
import capa.model.Resolution;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scene.Coherence;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a coherent likelihood peaks within one peak of the noncoherent one. That tells
 * direction well and range poorly, so only its {@link Ray} is searched: at anchors as far apart as
 * the arrays resolve, and between them by the {@link DelayProfile}.
 */
final class RangeSearch {
  /** This many standard deviations of the noncoherent fit are searched. */
  private static final double DEVIATIONS = 6;

  /** A peak with less than this share of the noncoherent one's energy is not its cause. */
  private static final double ACCOUNTED = 0.7;

  private static final int MAX_ANCHORS = 200;

  /** The multiply-adds that the profiles on each side may take, which is a tenth of a second. */
  private static final double PROFILE_WORK = 1e8;

  private final SignalModel noncoherent;
  private final SignalModel coherent;
  private final SearchRegion region;
  private final Resolution beam;

  /** The resolution of the coherent model without its delay. */
  private final Resolution anchorResolution;

  /** Absent if only the snapshots are coherent, and not the band. */
  private final @Nullable DelayProfile profile;

  private record Start(Scatterer target, double power, boolean central) {}

  RangeSearch(SignalModel noncoherent, SignalModel coherent, SearchRegion region) {
    this.noncoherent = noncoherent;
    this.coherent = coherent;
    this.region = region;
    Parameters parameters = coherent.parameters();
    beam = Resolution.of(noncoherent);
    anchorResolution = Resolution.of(coherent).withoutDelay();
    profile = parameters.isCoherent() ? new DelayProfile(parameters) : null;
  }

  /** A few places from which to climb. */
  List<Scatterer> starts(Point peak) {
    Fit fit = LobeSearch.solver(region).refine(noncoherent, List.of(Scatterer.at(peak)));
    double noise = fit.residual().variance();
    double noiseGain = noncoherent.gainCount() * noise;
    double signal = Math.max(noise, fit.targets().get(0).energy() - noiseGain);
    double deviation = Math.sqrt(noise * (1 + noiseGain / signal) / (2 * signal));
    List<Start> starts =
        starts(fit.position(0), deviation, Math.min(Resolution.BEAM, DEVIATIONS * deviation));
    // Another target in the same beam pulls the noncoherent fit further than noise would.
    if (starts.isEmpty() || starts.get(0).power < ACCOUNTED * signal) {
      starts = starts(fit.position(0), deviation, Resolution.BEAM);
    }
    return Stream.concat(
            starts.stream().limit(PeakSearch.MAX_CONTENDERS - 1),
            starts.stream().filter(Start::central).limit(1))
        .distinct()
        .map(Start::target)
        .toList();
  }

  /** The peaks within a distance of an estimate, strongest first. */
  private List<Start> starts(Point estimate, double deviation, double reach) {
    Predicate<Point> within = point -> beam.between(estimate, point) <= reach && isAllowed(point);
    Ray ray = Ray.through(coherent, centre(estimate, Math.min(reach, 2 * deviation), within));
    int most =
        profile == null
            ? MAX_ANCHORS
            : (int) Math.max(1, Math.min(MAX_ANCHORS, PROFILE_WORK / profile.cost()));
    List<Point> anchors = new ArrayList<>(List.of(ray.centre()));
    anchors.addAll(ray.walk(-1, anchorResolution, within, most));
    anchors.addAll(ray.walk(1, anchorResolution, within, most));
    List<Start> starts = new ArrayList<>();
    if (profile == null) {
      double[] power = Beamformer.exactPower(coherent, anchors);
      IntStream.range(0, power.length)
          .forEach(i -> starts.add(new Start(Scatterer.at(anchors.get(i)), power[i], i == 0)));
    } else {
      for (DelayProfile.Peak found :
          profile.peaks(coherent, anchors, anchor -> reachOf(ray, anchor))) {
        placed(ray, anchors.get(found.point()), found.growth(), profile.period())
            .ifPresent(target -> starts.add(new Start(target, found.power(), found.point() == 0)));
      }
    }
    starts.sort(Comparator.comparingDouble(start -> -start.power));
    return starts;
  }

  private boolean isAllowed(Point point) {
    return !region.confines() || region.contains(point);
  }

  /**
   * Where the search is centred. If the wavefront is too flat to bound the range, that is where the
   * target is expected, or failing that the nearest range that fits.
   */
  private Point centre(Point estimate, double likely, Predicate<Point> within) {
    Ray ray = Ray.through(coherent, estimate);
    Point far = estimate.plus(ray.direction().times(coherent.data().channels().maxRange()));
    if (coherent.parameters().coherence() != Coherence.FULL || !within.test(far)) {
      return estimate;
    }
    Point middle = region.middle();
    if (middle != null && ray.holds(ray.nearestTo(middle)) && within.test(ray.nearestTo(middle))) {
      return ray.nearestTo(middle);
    }
    List<Point> nearer =
        ray.walk(-1, beam, point -> beam.between(estimate, point) <= likely, MAX_ANCHORS);
    return nearer.isEmpty() ? estimate : nearer.get(nearer.size() - 1);
  }

  /** How much longer or shorter than its own the paths are that one anchor answers for. */
  private double reachOf(Ray ray, Point anchor) {
    double rate = Math.abs(new PropagationPath(coherent, anchor).gradient().dot(ray.direction()));
    return coherent.parameters().hasDelay()
        ? Double.POSITIVE_INFINITY
        : rate
            * Ray.STEP
            / (anchorResolution.lengthOf(anchor, ray.direction()) + Double.MIN_NORMAL);
  }

  private Optional<Scatterer> placed(Ray ray, Point anchor, double growth, double period) {
    if (coherent.parameters().hasDelay()) {
      return Optional.of(Scatterer.at(anchor, growth));
    }
    // A peak that falls behind the array, or outside the region, may have an alias a period away.
    return DoubleStream.of(growth, growth + period, growth - period)
        .mapToObj(tried -> ray.grown(anchor, tried))
        .flatMap(Optional::stream)
        .filter(this::isAllowed)
        .findFirst()
        .map(Scatterer::at);
  }

  /**
   * The place one unambiguous range farther or nearer, which evenly spaced frequencies see alike.
   */
  Optional<Scatterer> alias(Point from, int sign) {
    return profile == null || coherent.parameters().hasDelay()
        ? Optional.empty()
        : Ray.through(coherent, from)
            .grown(from, sign * profile.period())
            .filter(this::isAllowed)
            .map(Scatterer::at);
  }
}
