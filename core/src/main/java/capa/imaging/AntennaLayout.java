package capa.imaging;

import capa.matrix.Ellipsoids;
import capa.model.Channels;
import capa.model.Parameters;
import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Polar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The shape that some antennas make, found from their principal axes. It tells where to search when
 * the user does not say.
 */
public final class AntennaLayout {
  /** Antennas are flat along a direction in which they span at most this share of their size. */
  private static final double THIN = 0.05;

  /** It takes this many antennas to surround a space. */
  private static final int MIN_SURROUNDING = 8;

  /**
   * The antennas of a ring all have at least this share of the greatest distance from its centre.
   */
  private static final double ROUND = 0.8;

  /** Antennas surround their centre if none is nearer to it than this share of their size. */
  private static final double HOLLOW = 0.1;

  /** Within this many wavelengths, an antenna's field is not that of a point. */
  private static final double NEAR_FIELD = 2;

  /** A search reaches at least this many times the antennas' size. */
  private static final double MIN_REACH = 3;

  private final Channels channels;
  private final Parameters parameters;
  private final List<Point> antennas;
  private final Box bounds;
  private final double size;

  /** The principal axes among the free ones along which the antennas are not flat, widest first. */
  private final List<Point> spread = new ArrayList<>();

  public AntennaLayout(Channels channels, Parameters parameters) {
    this.channels = channels;
    this.parameters = parameters;
    antennas = channels.ends().stream().flatMap(List::stream).toList();
    bounds = Box.around(antennas);
    size = bounds.low().distanceTo(bounds.high());
    Point mean = antennas.stream().reduce(Point::plus).orElseThrow().times(1.0 / antennas.size());
    Covariance scatter =
        antennas.stream()
            .map(at -> Ellipsoids.outer(parameters.free(at.minus(mean))))
            .reduce(Covariance::plus)
            .orElseThrow();
    for (Point axis : Ellipsoids.semiAxes(scatter)) {
      DoubleSummaryStatistics span = antennas.stream().mapToDouble(axis::dot).summaryStatistics();
      if (size > 0
          && span.getMax() - span.getMin() > THIN * size * axis.length()
          && parameters.free(axis).length() > axis.length() / 2) {
        spread.add(parameters.free(axis).unit());
      }
    }
  }

  /**
   * The axis along which the targets are taken to be level with the antennas. A line cannot tell
   * the angle round itself, and a ring is built to look into its own plane.
   */
  public List<Axis> levelAxes() {
    List<Axis> level =
        Stream.of(Axis.values()).filter(axis -> !bounds.free().contains(axis)).toList();
    boolean line = spread.size() == 1 && !level.isEmpty() && level.get(0) != Axis.Z;
    DoubleSummaryStatistics radii = radii();
    boolean ring = level.size() == 1 && isHollow() && radii.getMin() > ROUND * radii.getMax();
    return line || ring ? List.of(level.get(0)) : List.of();
  }

  private DoubleSummaryStatistics radii() {
    return antennas.stream().mapToDouble(bounds.centre()::distanceTo).summaryStatistics();
  }

  private boolean isHollow() {
    return radii().getMin() > Math.max(HOLLOW * size, channels.rx().wavelength())
        && antennas.stream().distinct().limit(MIN_SURROUNDING).count() == MIN_SURROUNDING;
  }

  /** The space that the antennas surround, if they do, on the known coordinates of a point. */
  public Optional<Box> interior(Point plane) {
    return isFlat() || !isHollow()
        ? Optional.empty()
        : Optional.of(bounds.onPlane(parameters, plane));
  }

  private boolean isFlat() {
    return spread.size() < parameters.coordinates();
  }

  /**
   * The direction in which flat antennas look. That is the one that the array faces, or else the
   * side of higher coordinates. A tilted panel away from the origin looks towards it.
   */
  private Point front() {
    Point normal = across(spread);
    boolean tilted = Arrays.stream(normal.toArray()).allMatch(part -> Math.abs(part) < 1 - 1e-9);
    return tilted && !channels.rx().isFlat() && normal.dot(bounds.centre()) > size
        ? normal.times(-1)
        : normal;
  }

  /**
   * A free direction at right angles to some others, as near as may be to the one that rx faces.
   */
  private Point across(List<Point> others) {
    for (Point preferred :
        List.of(channels.rx().facing(), Axis.Z.unit(), Axis.Y.unit(), Axis.X.unit())) {
      Point rest = parameters.free(preferred);
      for (Point other : others) {
        rest = rest.minus(other.times(other.dot(rest)));
      }
      if (rest.length() > 0.3) {
        return rest.unit();
      }
    }
    return new Point(0, 0, 0);
  }

  /**
   * A point's mirror image in the plane of flat antennas. It is empty if they lie in the plane z =
   * 0, where by convention they look along z.
   */
  public Optional<Point> mirrorImage(Point point) {
    Point front = front();
    if (spread.size() != parameters.coordinates() - 1
        || (front.z() > 1 - 1e-9 && Math.abs(bounds.centre().z()) <= size)) {
      return Optional.empty();
    }
    return Optional.of(point.minus(front.times(2 * front.dot(point.minus(antennas.get(0))))));
  }

  /**
   * As far as the band tells range without ambiguity, or else as the wavefront's curvature does.
   */
  private double reach() {
    double wavelength = channels.rx().wavelength();
    double least = MIN_REACH * Math.max(size, wavelength);
    if (parameters.coherence() != Coherence.FULL) {
      return Math.max(least, size * size / wavelength / 4);
    }
    return Math.max(least, parameters.unambiguousPath() / channels.ends().size());
  }

  /** A box that holds the nearer part of {@link #everywhere}. */
  public Box surroundings(Point plane) {
    double reach = reach();
    Point margin = new Point(reach, reach, reach);
    // For flat antennas this shift leaves the box in front of them.
    Point shift = isFlat() ? front().times(reach) : new Point(0, 0, 0);
    Box round = new Box(bounds.low().minus(margin), bounds.high().plus(margin));
    Box front =
        new Box(round.clamp(round.low().plus(shift)), round.clamp(round.high().plus(shift)));
    return interior(plane).orElse(front.onPlane(parameters, plane));
  }

  /**
   * All that lies in front of flat antennas, or round others, in a range and up to two angles in
   * degrees. In a coherent band the range ends where it repeats. Otherwise it is endless, and is
   * spaced by its inverse beyond the antennas, as the wavefront's curvature is.
   *
   * @param covered a box that it must reach beyond
   */
  public SearchVolume everywhere(Point plane, @Nullable Box covered) {
    Point centre = parameters.withKnownFrom(channels.rx().centre(), plane);
    double radius = antennas.stream().mapToDouble(centre::distanceTo).max().orElseThrow();
    double nearest = Math.min(NEAR_FIELD * channels.rx().wavelength(), reach() / 10);
    double knee = radius + 2 * nearest;
    boolean coherent = parameters.coherence() == Coherence.FULL;
    double minReach =
        covered == null
            ? 0
            : covered.centre().distanceTo(centre) + covered.low().distanceTo(covered.high());
    double last =
        coherent ? Math.max(minReach, reach()) : 2 - knee / Math.max(2 * knee, channels.maxRange());
    DoubleUnaryOperator range =
        t ->
            coherent ? t : Math.abs(t) <= 1 ? knee * t : Math.copySign(knee, t) / (2 - Math.abs(t));
    int free = parameters.coordinates();
    // The angles' pole is the widest axis, so that a line needs only one angle.
    Point front = isFlat() ? front() : spread.get(free - 1);
    Point pole = spread.isEmpty() || free == 1 ? across(List.of(front)) : spread.get(0);
    Point third = front.cross(pole);
    double turn = isFlat() ? 90 : 180;
    Point high = new Point(last, free == 3 ? 90 : free == 2 ? turn : 0, free == 3 ? turn : 0);
    return new SearchVolume(
        new Box(high.times(-1).with(Axis.X, free == 1 && !isFlat() ? -last : 0), high),
        at -> {
          Point own = Polar.direction(at.z(), at.y());
          Point direction =
              third.times(own.x()).plus(pole.times(own.y())).plus(front.times(own.z()));
          return parameters.withKnownFrom(
              centre.plus(direction.times(range.applyAsDouble(at.x()))), plane);
        },
        point -> {
          double depth = front.dot(point.minus(centre));
          return !isFlat()
              || depth > nearest
              || (depth > 0 && point.distanceTo(centre) > radius + nearest);
        },
        point -> point);
  }
}
