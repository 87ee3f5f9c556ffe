package capa.tracking;

import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Shape;
import java.util.List;
import java.util.Optional;

/**
 * Where the targets of a loop can be: clear of both arrays, and at one coordinate on each known
 * axis.
 *
 * @param known the axes along which no target moves
 * @param anchor a point that has the known coordinates: the first guess, or else the receiver's
 *     centre
 */
public record FieldOfView(Scene scene, List<Axis> known, Point anchor) {
  /** Nearer than this to an array, no beam forms. */
  private static final double NEAREST_WAVELENGTHS = 4;

  /** A known coordinate may be off by this many wavelengths, as rounding in a file leaves it. */
  private static final double SAME_WAVELENGTHS = 1e-6;

  /** Of a round-trip scene whose targets are the first guesses. */
  public static FieldOfView of(Scene scene) {
    return new FieldOfView(
        scene,
        scene.knownAxes(),
        scene.targets().isEmpty() ? scene.rx().centre() : scene.targets().get(0).position());
  }

  /**
   * The distance from the nearest element, or the depth in front of a rectangle if that is less.
   */
  public double clearance(Point point) {
    return Math.min(clearance(scene.tx(), point), clearance(scene.rx(), point));
  }

  /** The first known axis on which a point does not have the known coordinate. */
  public Optional<Axis> strays(Point point) {
    return known.stream()
        .filter(
            axis ->
                Math.abs(point.minus(anchor).along(axis)) > SAME_WAVELENGTHS * scene.wavelength())
        .findFirst();
  }

  /** The nearest point that has the known coordinates. */
  public Point projected(Point point) {
    Point moved = point;
    for (Axis axis : known) {
      moved = moved.with(axis, anchor.along(axis));
    }
    return moved;
  }

  /** Whether a current can be focused on a point. */
  boolean reaches(Point point) {
    return clearance(point) > NEAREST_WAVELENGTHS * scene.wavelength();
  }

  /** A spread round a point, narrowed until so many deviations stay clear of both arrays. */
  Covariance narrowed(Point point, Covariance spread, double deviations) {
    double factor = 1;
    for (Aperture end : List.of(scene.tx(), scene.rx())) {
      Point towards =
          end.shape() instanceof Shape.Rectangle ? end.pose().facing() : point.minus(end.centre());
      double variance =
          towards.length() > 0 ? spread.varianceAlong(towards.unit()) : spread.trace();
      double most = clearance(end, point) / deviations;
      factor = Math.min(factor, most * most / variance);
    }
    return spread.times(factor);
  }

  private static double clearance(Aperture end, Point point) {
    return end.shape() instanceof Shape.Rectangle
        ? end.pose().toOwn(point).z()
        : end.distanceTo(point);
  }
}
