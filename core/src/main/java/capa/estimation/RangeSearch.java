package capa.estimation;

import capa.kernel.MatchedFilter;
import capa.model.Parameters;
import capa.scene.Coherence;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds where the searched likelihood peaks within one peak of the rough one. The rough fit tells
 * direction well and range poorly, so only its {@link Ray} is searched: at anchors as far apart as
 * the arrays resolve, and between them by the {@link DelayProfile}.
 */
final class RangeSearch {
  private static final int ROUGH_STEPS = 12;
  private static final int STARTS = 3;

  /** How many standard deviations of the rough fit are searched. */
  private static final double DEVIATIONS = 6;

  /** The edge of a rough peak, in the measure of {@link Resolution}. */
  private static final double WHOLE_PEAK = 1.5;

  /** A peak with less than this share of the rough one's energy is not its cause. */
  private static final double ACCOUNTED = 0.7;

  private static final int MAX_ANCHORS = 200;

  /** The multiply-adds that the profiles on each side may take: a tenth of a second. */
  private static final double PROFILE_WORK = 1e8;

  private final Likelihood rough;
  private final Likelihood sharp;
  private final Area area;
  private final Resolution roughResolution;
  private final Resolution anchorResolution;
  private final @Nullable DelayProfile profile;

  private record Start(Placement placement, double gain, boolean central) {}

  RangeSearch(Models models, Reception echo, Area area) {
    this.area = area;
    rough = models.rough().of(echo);
    sharp = models.searched().of(echo);
    roughResolution = Resolution.of(rough);
    Parameters parameters = sharp.parameters();
    anchorResolution =
        Resolution.of(
            parameters.isCoherent()
                ? new Likelihood(
                    echo,
                    new Parameters(
                        parameters.known(),
                        Coherence.UNKNOWN_DELAY,
                        parameters.wavenumberOffsets()),
                    sharp.excitation())
                : sharp);
    profile = parameters.isCoherent() ? new DelayProfile(parameters) : null;
  }

  /** A few places from which to climb. */
  List<Placement> starts(Point peak) {
    Reception echo = rough.reception();
    Fit fit =
        new Refiner(rough)
            .refine(Placement.at(List.of(peak)), ROUGH_STEPS)
            .filter(found -> !area.confines() || area.contains(found.position(0)))
            .orElse(null);
    List<Start> starts = List.of();
    double excess = Double.POSITIVE_INFINITY;
    Point estimate = fit == null ? peak : fit.position(0);
    double deviation = WHOLE_PEAK;
    if (fit != null) {
      double noise = echo.effectiveNoise(fit.energy());
      excess = Math.max(noise, fit.echoEnergy(0) - rough.gainCount() * noise);
      deviation = Math.sqrt(noise * (1 + rough.gainCount() * noise / excess) / (2 * excess));
      starts = starts(estimate, deviation, Math.min(WHOLE_PEAK, DEVIATIONS * deviation));
    }
    // Another target in the same beam pulls the rough fit further than noise would.
    if (starts.isEmpty() || starts.get(0).gain < ACCOUNTED * excess) {
      starts = starts(estimate, deviation, WHOLE_PEAK);
    }
    return Stream.concat(
            starts.stream().limit(STARTS), starts.stream().filter(Start::central).limit(1))
        .map(Start::placement)
        .distinct()
        .toList();
  }

  /** The strongest first. */
  private List<Start> starts(Point estimate, double deviation, double reach) {
    Predicate<Point> within =
        point ->
            roughResolution.between(estimate, point) <= reach
                && (!area.confines() || area.contains(point));
    Ray ray = Ray.through(sharp, centre(estimate, Math.min(reach, 2 * deviation), within));
    int most =
        profile == null
            ? MAX_ANCHORS
            : (int) Math.max(1, Math.min(MAX_ANCHORS, PROFILE_WORK / profile.cost()));
    List<Point> anchors = new ArrayList<>(ray.walk(-1, anchorResolution, within, most));
    Collections.reverse(anchors);
    int central = anchors.size();
    anchors.add(ray.centre());
    anchors.addAll(ray.walk(1, anchorResolution, within, most));
    List<Start> starts = new ArrayList<>();
    if (profile == null) {
      double[] gains = Scan.gains(sharp, anchors);
      for (int i = 0; i < gains.length; i++) {
        starts.add(new Start(new Placement(anchors.get(i), 0), gains[i], i == central));
      }
    } else {
      List<MatchedFilter> matches = Scan.matches(sharp, anchors);
      for (int i = 0; i < anchors.size(); i++) {
        for (DelayProfile.Peak found : profile.peaks(matches, i, stretch(ray, anchors.get(i)))) {
          boolean isCentral = i == central;
          placed(ray, anchors.get(i), found.growth())
              .ifPresent(placement -> starts.add(new Start(placement, found.gain(), isCentral)));
        }
      }
    }
    starts.sort(Comparator.comparingDouble(start -> -start.gain));
    return starts;
  }

  /**
   * Where the search is centred. If the wavefront is too flat to bound the range, that is where the
   * target is expected, or failing that the nearest range that fits.
   */
  private Point centre(Point estimate, double likely, Predicate<Point> within) {
    Ray ray = Ray.through(sharp, estimate);
    Point far = estimate.plus(ray.direction().times(sharp.reception().farthest()));
    if (sharp.parameters().coherence() != Coherence.FULL || !within.test(far)) {
      return estimate;
    }
    Point middle = area.middle();
    if (middle != null && ray.holds(ray.nearestTo(middle)) && within.test(ray.nearestTo(middle))) {
      return ray.nearestTo(middle);
    }
    List<Point> nearer =
        ray.walk(
            -1,
            roughResolution,
            point -> roughResolution.between(estimate, point) <= likely,
            MAX_ANCHORS);
    return nearer.isEmpty() ? estimate : nearer.get(nearer.size() - 1);
  }

  /** The growths of the path that one anchor answers for. */
  private Interval stretch(Ray ray, Point anchor) {
    double half =
        sharp.parameters().hasDelay()
            ? Double.POSITIVE_INFINITY
            : Math.abs(new Path(sharp, anchor).slope().dot(ray.direction()))
                * 0.5
                / anchorResolution.lengthOf(anchor, ray.direction());
    return half >= 0 ? new Interval(-half, half) : new Interval(0, 0);
  }

  private Optional<Placement> placed(Ray ray, Point anchor, double growth) {
    if (sharp.parameters().hasDelay()) {
      return Optional.of(new Placement(anchor, growth));
    }
    double period = Objects.requireNonNull(profile).period();
    // A peak that falls behind the array, or outside the area, may have its twin a period away.
    return DoubleStream.of(growth, growth + period, growth - period)
        .mapToObj(tried -> ray.grown(anchor, tried))
        .flatMap(Optional::stream)
        .filter(point -> !area.confines() || area.contains(point))
        .findFirst()
        .map(point -> new Placement(point, 0));
  }

  /**
   * The place a whole period of the delay farther or nearer, where evenly spaced frequencies see
   * the same.
   */
  Optional<Placement> alias(Placement from, int sign) {
    return profile == null || sharp.parameters().hasDelay()
        ? Optional.empty()
        : Ray.through(sharp, from.position())
            .grown(from.position(), sign * profile.period())
            .map(point -> new Placement(point, 0));
  }
}
