package capa.model;

import capa.scene.Axis;
import capa.scene.ElementPattern;
import capa.scene.Interval;
import capa.scene.PatternKind;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;

/**
 * Chooses how many instants interpolate the steering vectors along some paths, once the phase at
 * each array's centre has been taken out.
 *
 * <p>If a function of time is analytic and below M inside the Bernstein ellipse of size e^s, then n
 * instants interpolate it with an error of about M e^(−ns). The ellipse must stay clear of the
 * complex times at which the path meets a node. A search finds the best one.
 */
final class TimeOrders {
  /** An ellipse reaches at most this share of the way to the nearest node. */
  private static final double CLEARANCE = 0.8;

  private static final double SHRINK = 0.85;

  private TimeOrders() {}

  /**
   * How one array sees one path.
   *
   * @param half half the path's length
   * @param range the least distance from the path to the array's centre
   * @param gap at most the least distance to the centre, to any node, or to where a pattern is not
   *     smooth
   * @param chord at least the length of the difference between the unit vectors from the centre and
   *     from any node
   * @param sine the greatest sine of the angle between the path and the direction from the centre
   * @param steepness the power of the cosine or sine in the element pattern
   */
  private record View(
      double half, double range, double gap, double chord, double sine, double steepness) {
    static View of(Trajectory path, ArrayGeometry array) {
      double radius = farthestNode(array);
      Point nearest = path.nearestTo(array.centre()).minus(array.centre());
      double range = nearest.length();
      double gap =
          range > 2 * radius
              ? range - radius
              : Math.min(range, Math.max(range - radius, path.clearance(array)));
      gap = Math.min(gap, Coverage.margin(array, path));
      ElementPattern pattern = array.aperture().pattern();
      return new View(
          path.length() / 2,
          range,
          gap,
          // This is the inequality of Dunkl and Williams.
          Math.min(2, 2 * radius / (gap + range)),
          nearest.cross(path.velocity().unit()).length() / range,
          pattern.kind() == PatternKind.DIPOLE ? 1 : pattern.exponent());
    }

    private static double farthestNode(ArrayGeometry array) {
      Point centre = array.aperture().shape().centre();
      double squared = 0;
      for (Axis axis : Axis.values()) {
        Interval side = array.aperture().shape().extent(axis);
        double offset = Math.abs(centre.along(axis) - side.centre()) + side.length() / 2;
        squared += offset * offset;
      }
      return Math.sqrt(squared);
    }

    /** The logarithm of M for a steering vector: the growth of its phase and of its amplitude. */
    double growth(double s, double wavenumber) {
      double excursion = half * Math.sinh(s);
      double nearness = 1 / (1 - excursion / gap);
      double across = Math.min(1, sine + excursion / range);
      double rate = Math.min(2, chord * nearness * (across + chord * nearness / 2));
      return wavenumber * excursion * rate + 2 * (1 + steepness) * Math.log(nearness);
    }
  }

  /**
   * The number of instants for products of this many factors, each of which has a steering vector
   * of every array. It is 1 if nothing moves, and infinite if a path meets an array's centre or may
   * cross the edge of a pattern.
   */
  static double of(
      List<Trajectory> paths,
      List<ArrayGeometry> arrays,
      double wavenumber,
      int factors,
      double tolerance) {
    List<List<View>> views = new ArrayList<>();
    double widest = Double.POSITIVE_INFINITY;
    for (Trajectory path : paths) {
      if (path.length() > 0) {
        views.add(arrays.stream().map(array -> View.of(path, array)).toList());
        for (View view : views.get(views.size() - 1)) {
          widest = Math.min(widest, CLEARANCE * view.gap / view.half);
        }
      }
    }
    if (widest == Double.POSITIVE_INFINITY) {
      return 1;
    }
    double best = Double.POSITIVE_INFINITY;
    // The order has a single minimum over the ellipses, so the search stops when it rises.
    for (double s = Math.log(widest + Math.hypot(widest, 1)); s > 0; s *= SHRINK) {
      double growth = 0;
      for (List<View> ofPath : views) {
        double sum = 0;
        for (View view : ofPath) {
          sum += view.growth(s, wavenumber);
        }
        growth = Math.max(growth, sum);
      }
      double order = (factors * growth - Math.log(tolerance)) / s;
      if (!(order < best)) {
        break;
      }
      best = order;
    }
    return Math.max(1, best);
  }
}
