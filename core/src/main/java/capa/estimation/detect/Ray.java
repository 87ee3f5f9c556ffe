package capa.estimation.detect;

import capa.model.ArrayGeometry;
import capa.model.PropagationPath;
import capa.model.Resolution;
import capa.model.SignalModel;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The line through a point and away from the receiver, along which a beam is longest. */
record Ray(SignalModel model, Point centre, Point direction) {
  /** The spacing of a {@link #walk}, in the metric of {@link Resolution}. */
  static final double STEP = 0.5;

  private static final int NEWTON_STEPS = 4;

  static Ray through(SignalModel model, Point centre) {
    return new Ray(model, centre, model.directions(centre).get(0));
  }

  private double range(Point point) {
    return model.rx().frame(point).range();
  }

  Point nearestTo(Point other) {
    return centre.plus(direction.times(other.minus(centre).dot(direction)));
  }

  /** Whether a target could be here: on the centre's side of the receiver, and not at infinity. */
  boolean holds(Point point) {
    ArrayGeometry rx = model.rx();
    boolean sameSide =
        rx.surrounds(centre)
            || point.minus(rx.centre()).dot(direction)
                > Math.min(model.data().wavelength(), range(centre));
    return sameSide && rx.isVisible(point) && range(point) < model.data().channels().maxRange();
  }

  /**
   * The point, in this direction from another, whose path is so much longer; empty if there is
   * none.
   */
  Optional<Point> grown(Point from, double growth) {
    PropagationPath path = new PropagationPath(model, from);
    Point point = from;
    for (int i = 0; i < NEWTON_STEPS; i++) {
      double rate = new PropagationPath(model, point).gradient().dot(direction);
      if (!(Math.abs(rate) > PropagationPath.MIN_GROWTH)) {
        return Optional.empty();
      }
      point = point.plus(direction.times((growth - path.growth(point)) / rate));
    }
    // Among the antennas a path has a least length, and Newton's method finds no shorter one.
    return Optional.of(point)
        .filter(
            found ->
                holds(found)
                    && Math.abs(path.growth(found) - growth)
                        < Math.abs(growth) / 2 + model.data().wavelength());
  }

  /** Points from the centre on, outwards or inwards, for as long as they pass a test. */
  List<Point> walk(int sign, Resolution resolution, Predicate<Point> within, int most) {
    List<Point> points = new ArrayList<>();
    Point point = centre;
    while (points.size() < most) {
      double longest = sign > 0 ? range(point) : range(point) / 2;
      point =
          point.plus(
              direction.times(
                  sign * Math.min(longest, STEP / resolution.lengthOf(point, direction))));
      if (!holds(point) || !within.test(point)) {
        break;
      }
      points.add(point);
    }
    return points;
  }
}
