package capa.imaging;

import capa.model.Parameters;
import capa.scenario.Region;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A region by its lowest and highest corners. */
public record Box(Point low, Point high) {
  public static Box of(Region region) {
    return new Box(
        new Point(region.x().min(), region.y().min(), region.z().min()),
        new Point(region.x().max(), region.y().max(), region.z().max()));
  }

  /** The smallest box that holds these points. */
  public static Box around(List<Point> points) {
    double[] low = points.get(0).toArray();
    double[] high = low.clone();
    for (Point point : points) {
      for (Axis axis : Axis.values()) {
        low[axis.ordinal()] = Math.min(low[axis.ordinal()], point.along(axis));
        high[axis.ordinal()] = Math.max(high[axis.ordinal()], point.along(axis));
      }
    }
    return new Box(Point.of(low), Point.of(high));
  }

  /** This box with the known coordinates of a point. */
  public Box onPlane(Parameters parameters, Point plane) {
    return new Box(parameters.withKnownFrom(low, plane), parameters.withKnownFrom(high, plane));
  }

  public Interval span(Axis axis) {
    return new Interval(low.along(axis), high.along(axis));
  }

  public Box with(Axis axis, double min, double max) {
    return new Box(low.with(axis, min), high.with(axis, max));
  }

  public Point centre() {
    return low.plus(high).times(0.5);
  }

  /** The axes along which it has a length. */
  public List<Axis> free() {
    return Arrays.stream(Axis.values()).filter(axis -> span(axis).length() > 0).toList();
  }

  public Point clamp(Point point) {
    return new Point(
        span(Axis.X).clamp(point.x()),
        span(Axis.Y).clamp(point.y()),
        span(Axis.Z).clamp(point.z()));
  }

  public boolean contains(Point point) {
    return clamp(point).distanceTo(point) == 0;
  }

  /** One of eight, whose three bits choose the high side of x, y and z. */
  Point corner(int index) {
    return new Point(
        ((index & 1) == 0 ? low : high).x(),
        ((index & 2) == 0 ? low : high).y(),
        ((index & 4) == 0 ? low : high).z());
  }

  /** The point at these shares of the way from the lowest corner to the highest. */
  private Point at(double x, double y, double z) {
    Point size = high.minus(low);
    return low.plus(new Point(x * size.x(), y * size.y(), z * size.z()));
  }

  /** The centres of equal cells, so many along each axis; z runs fastest. */
  List<Point> cells(int... counts) {
    List<Point> points = new ArrayList<>();
    for (int i = 0; i < counts[0]; i++) {
      for (int j = 0; j < counts[1]; j++) {
        for (int k = 0; k < counts[2]; k++) {
          points.add(at((i + 0.5) / counts[0], (j + 0.5) / counts[1], (k + 0.5) / counts[2]));
        }
      }
    }
    return points;
  }
}
