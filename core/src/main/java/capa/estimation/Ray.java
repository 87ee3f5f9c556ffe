package capa.estimation;

import capa.model.ArrayGeometry;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The line through a point, away from the receiver: the direction that a rough fit tells worst. */
record Ray(Likelihood model, Point centre, Point direction) {

  /**
   * Between the arrays a path hardly grows along any line; below this rate, a delay gives no
   * position.
   */
  private static final double MIN_GROWTH = 0.05;

  private static final int NEWTON_STEPS = 4;

  static Ray through(Likelihood model, Point centre) {
    return new Ray(
        model, centre, model.parameters().directions(model.reception().rx().frame(centre)).get(0));
  }

  double range(Point point) {
    return model.reception().rx().frame(point).range();
  }

  Point nearestTo(Point other) {
    return centre.plus(direction.times(other.minus(centre).dot(direction)));
  }

  /**
   * Whether a target on this ray could be here: on the centre's side of the receiver, and not at
   * infinity.
   */
  boolean holds(Point point) {
    ArrayGeometry rx = model.reception().rx();
    boolean sameSide =
        rx.surrounds(centre)
            || point.minus(rx.centre()).dot(direction) > model.reception().wavelength();
    return sameSide && rx.isVisible(point) && range(point) < model.reception().farthest();
  }

  /**
   * The point, along this direction from another, whose path is so much longer; empty if there is
   * none.
   */
  Optional<Point> grown(Point from, double growth) {
    Path path = new Path(model, from);
    Point point = from;
    for (int i = 0; i < NEWTON_STEPS; i++) {
      double rate = new Path(model, point).slope().dot(direction);
      if (!(Math.abs(rate) > MIN_GROWTH)) {
        return Optional.empty();
      }
      point = point.plus(direction.times((growth - path.growth(point)) / rate));
    }
    return Optional.of(point).filter(this::holds);
  }

  /**
   * Points from the centre on, outwards or inwards, half a unit of this resolution apart, for as
   * long as they pass a test.
   */
  List<Point> walk(int sign, Resolution resolution, Predicate<Point> within, int most) {
    List<Point> points = new ArrayList<>();
    Point point = centre;
    while (points.size() < most) {
      double longest = sign > 0 ? range(point) : range(point) / 2;
      point =
          point.plus(
              direction.times(
                  sign * Math.min(longest, 0.5 / resolution.lengthOf(point, direction))));
      if (!holds(point) || !within.test(point)) {
        break;
      }
      points.add(point);
    }
    return points;
  }
}
