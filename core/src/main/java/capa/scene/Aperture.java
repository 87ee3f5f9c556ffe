package capa.scene;

import java.util.ArrayList;
import java.util.List;

/** A transmitting or receiving array: a shape, placed in the scene. */
public record Aperture(Shape shape, Pose pose, ElementPattern pattern, ElementErrors errors) {
  /** An array of perfect, isotropic elements. */
  public Aperture(Shape shape, Pose pose) {
    this(shape, pose, ElementPattern.ISOTROPIC, ElementErrors.NONE);
  }

  /** A rectangle in the scene's plane z = 0. */
  public Aperture(Interval x, Interval y) {
    this(new Shape.Rectangle(x, y), Pose.DEFAULT);
  }

  /** A rectangle in the scene's plane z = 0. */
  public static Aperture of(double minX, double maxX, double minY, double maxY) {
    return new Aperture(new Interval(minX, maxX), new Interval(minY, maxY));
  }

  /** A shape whose own coordinates are the scene's. */
  public static Aperture of(Shape shape) {
    return new Aperture(shape, Pose.DEFAULT);
  }

  public Aperture withPose(Pose value) {
    return new Aperture(shape, value, pattern, errors);
  }

  public Aperture withPattern(ElementPattern value) {
    return new Aperture(shape, pose, value, errors);
  }

  public Aperture withErrors(ElementErrors value) {
    return new Aperture(shape, pose, pattern, value);
  }

  /** The extent along the array's own x axis. */
  public Interval x() {
    return shape.extent(Axis.X);
  }

  /** The extent along the array's own y axis. */
  public Interval y() {
    return shape.extent(Axis.Y);
  }

  /** The mean position, in the scene. */
  public Point centre() {
    return pose.toScene(shape.centre());
  }

  /** The area of the extents along x and y. */
  public double area() {
    return x().length() * y().length();
  }

  /** The diagonal of the smallest box, along the array's own axes, that holds it. */
  public double diagonal() {
    return Math.hypot(Math.hypot(x().length(), y().length()), shape.extent(Axis.Z).length());
  }

  /** The distance from a point to the nearest point of a rectangle, or to the nearest element. */
  public double distanceTo(Point point) {
    Point own = pose.toOwn(point);
    if (shape instanceof Shape.Discrete discrete) {
      double least = Double.POSITIVE_INFINITY;
      for (int i = 0; i < discrete.count(); i++) {
        least = Math.min(least, own.distanceTo(discrete.element(i)));
      }
      return least;
    }
    return own.distanceTo(new Point(x().clamp(own.x()), y().clamp(own.y()), 0));
  }

  /** Points of the scene whose convex hull is the array's. */
  List<Point> hull() {
    List<Point> own = new ArrayList<>();
    if (shape instanceof Shape.Circle || shape instanceof Shape.Elements) {
      own.addAll(((Shape.Discrete) shape).elements());
    } else {
      for (int corner = 0; corner < 4; corner++) {
        own.add(new Point(x().sample(corner / 2, 2), y().sample(corner % 2, 2), 0));
      }
    }
    return own.stream().map(pose::toScene).toList();
  }
}
