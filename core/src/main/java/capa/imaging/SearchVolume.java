package capa.imaging;

import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * A part of space, as a box of three coordinates and a map from those into the scene.
 *
 * @param contains whether a point of the scene belongs to it
 * @param nearest takes a point that is just outside to the surface, where that is easily done
 */
public record SearchVolume(
    Box coordinates,
    UnaryOperator<Point> toScene,
    Predicate<Point> contains,
    UnaryOperator<Point> nearest) {
  public static SearchVolume of(Box box) {
    return new SearchVolume(box, point -> point, box::contains, box::clamp);
  }

  /** The part of this volume whose points pass a test. */
  public SearchVolume where(Predicate<Point> wanted) {
    return new SearchVolume(coordinates, toScene, contains.and(wanted), nearest);
  }

  /** The derivative of the position along one coordinate. */
  Point tangent(Point at, Axis coordinate) {
    Interval span = coordinates.span(coordinate);
    double from = span.clamp(at.along(coordinate) - 1e-7 * span.length());
    double to = span.clamp(at.along(coordinate) + 1e-7 * span.length());
    return from == to
        ? new Point(0, 0, 0)
        : toScene
            .apply(at.with(coordinate, to))
            .minus(toScene.apply(at.with(coordinate, from)))
            .times(1 / (to - from));
  }
}
