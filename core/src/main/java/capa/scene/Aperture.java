package capa.scene;

/** A rectangle in the plane z = 0. */
public record Aperture(Interval x, Interval y) {
  public static Aperture of(double minX, double maxX, double minY, double maxY) {
    return new Aperture(new Interval(minX, maxX), new Interval(minY, maxY));
  }

  public Point centre() {
    return new Point(x.centre(), y.centre(), 0);
  }

  public double area() {
    return x.length() * y.length();
  }

  public double diagonal() {
    return Math.hypot(x.length(), y.length());
  }

  /** The distance from a point to the nearest point of the rectangle. */
  public double distanceTo(Point point) {
    return point.distanceTo(new Point(x.clamp(point.x()), y.clamp(point.y()), 0));
  }
}
