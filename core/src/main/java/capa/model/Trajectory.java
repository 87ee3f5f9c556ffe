package capa.model;

import capa.quadrature.Nodes;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import capa.scene.Timing;
import java.util.ArrayList;
import java.util.List;

/**
 * A target's straight path during the pulses.
 *
 * @param middle where the target is at the time 0
 * @param duration of all the pulses, in seconds; 0 without a timing
 */
public record Trajectory(Point middle, Point velocity, double duration) {
  /** An outline has at most this many points on each side of the middle. */
  private static final int MAX_STEPS = 16;

  /** The time that a scene's pulses take. */
  public static double duration(Scene scene) {
    Timing timing = scene.timing();
    return timing == null ? 0 : scene.samples() * timing.interval();
  }

  /** The paths that the design aims at. */
  public static List<Trajectory> aimedAt(Scene scene) {
    return scene.targets().stream()
        .map(target -> new Trajectory(target.position(), target.velocity(), duration(scene)))
        .toList();
  }

  /** The paths that the simulated targets really take. */
  public static List<Trajectory> actual(Scene scene) {
    return scene.targets().stream()
        .map(
            target ->
                new Trajectory(target.actualPosition(), target.actualVelocity(), duration(scene)))
        .toList();
  }

  /** Whether a target's true path differs from the one aimed at. */
  public static boolean strays(Target target) {
    return !target.actualPosition().equals(target.position())
        || !target.actualVelocity().equals(target.velocity());
  }

  /** The outlines of several paths together. */
  public static List<Point> outline(List<Trajectory> paths, ArrayGeometry array) {
    return paths.stream().flatMap(path -> path.outline(array).stream()).toList();
  }

  /**
   * Points that stand for the whole path when an array's nodes are chosen. They lie closer together
   * where the path comes close to the array.
   */
  public List<Point> outline(ArrayGeometry array) {
    List<Point> points = new ArrayList<>(List.of(middle));
    int steps = length() > 0 ? steps(array) : 0;
    for (int step = 1; step <= steps; step++) {
      points.add(at(duration / 2 * step / steps));
      points.add(at(-duration / 2 * step / steps));
    }
    return points;
  }

  private int steps(ArrayGeometry array) {
    // A path that is far from all elements needs no search for the nearest.
    double beyond = middle.distanceTo(array.centre()) - array.aperture().diagonal();
    return !array.isRectangle() && beyond > 3 * length()
        ? 1
        : (int) Math.min(MAX_STEPS, 1 + 2 * length() / Math.abs(clearance(array)));
  }

  public Point at(double time) {
    return time == 0 ? middle : middle.plus(velocity.times(time));
  }

  public double length() {
    return velocity.length() * duration;
  }

  /** The covariance of points that are spread evenly along the path. */
  public Covariance spread() {
    return ArrayOutline.outerProduct(velocity.times(duration)).times(1.0 / 12);
  }

  /** The same motion about another middle. */
  public Trajectory through(Point point) {
    return new Trajectory(point, velocity, duration);
  }

  /** The point of the path that is nearest to another. */
  public Point nearestTo(Point point) {
    double time = length() > 0 ? point.minus(middle).dot(velocity) / velocity.dot(velocity) : 0;
    return at(Math.max(-duration / 2, Math.min(duration / 2, time)));
  }

  /**
   * How close the path comes to an element, or to a rectangle's plane. It is negative if the path
   * goes behind that plane.
   */
  public double clearance(ArrayGeometry array) {
    if (array.isRectangle()) {
      return Math.min(array.depth(at(-duration / 2)), array.depth(at(duration / 2)));
    }
    Nodes elements = array.elements();
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < elements.count(); i++) {
      Point element = array.aperture().pose().toScene(elements.position(i));
      least = Math.min(least, nearestTo(element).distanceTo(element));
    }
    return least;
  }
}
