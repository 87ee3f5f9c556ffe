package capa.scene;

import java.util.Optional;

/**
 * A position as seen from the scene's origin, or the standard deviations of one.
 *
 * @param range in metres
 * @param azimuth in degrees, from z towards x
 * @param elevation in degrees, from the plane y = 0 towards y
 */
public record Polar(double range, double azimuth, double elevation) {

  public static Polar of(Point point) {
    return new Polar(
        point.length(),
        Math.toDegrees(StrictMath.atan2(point.x(), point.z())),
        Math.toDegrees(StrictMath.atan2(point.y(), StrictMath.hypot(point.x(), point.z()))));
  }

  /** The standard deviations of a position; empty on the y axis, where there is no azimuth. */
  public static Optional<Polar> deviations(Point point, Covariance covariance) {
    double range = point.length();
    double flat = StrictMath.hypot(point.x(), point.z());
    if (!(flat > 1e-12 * range)) {
      return Optional.empty();
    }
    Point outwards = point.unit();
    Point sideways = new Point(point.z(), 0, -point.x()).unit();
    return Optional.of(
        new Polar(
            Math.sqrt(covariance.varianceAlong(outwards)),
            Math.toDegrees(Math.sqrt(covariance.varianceAlong(sideways)) / flat),
            Math.toDegrees(Math.sqrt(covariance.varianceAlong(outwards.cross(sideways))) / range)));
  }

  public Point toPoint() {
    double flat = range * StrictMath.cos(Math.toRadians(elevation));
    return new Point(
        flat * StrictMath.sin(Math.toRadians(azimuth)),
        range * StrictMath.sin(Math.toRadians(elevation)),
        flat * StrictMath.cos(Math.toRadians(azimuth)));
  }

  /**
   * The unit vector at two angles, for the many points of a search. It is several times as quick as
   * {@link #toPoint}, but its last bit may differ between machines.
   */
  public static Point direction(double azimuth, double elevation) {
    Complex up = Complex.polar(1, Math.toRadians(elevation));
    Complex flat = Complex.polar(up.re(), Math.toRadians(azimuth));
    return new Point(flat.im(), up.im(), flat.re());
  }
}
