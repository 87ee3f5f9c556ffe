package capa.tracking;

import capa.model.ArrayGeometry;
import capa.model.KnownAxes;
import capa.model.Physics;
import capa.scenario.Region;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.List;
import java.util.Optional;

/**
 * Where the targets of a loop can be: clear of both arrays, and at one coordinate on each known
 * axis.
 *
 * @param known the axes along which no target moves
 * @param anchor a point that has the known coordinates: those that the search region pins, or else
 *     the first guess's, or else those of the receiver's centre
 */
public record FieldOfView(Physics physics, List<Axis> known, Point anchor) {
  /** Nearer than this to an array, no beam forms. */
  private static final double NEAREST_WAVELENGTHS = 4;

  /** A known coordinate may be off by this many wavelengths, as rounding in a file leaves it. */
  private static final double SAME_WAVELENGTHS = 1e-6;

  /** Of a round-trip scenario whose targets are the first guesses. */
  public static FieldOfView of(Scenario scenario) {
    Scene scene = scenario.scene();
    Point anchor = scene.targets().isEmpty() ? scene.rx().centre() : scene.positions().get(0);
    Region region = scenario.estimation().region();
    if (region != null) {
      Point corner = new Point(region.x().min(), region.y().min(), region.z().min());
      for (Axis axis : region.knownAxes()) {
        anchor = anchor.with(axis, corner.along(axis));
      }
    }
    return new FieldOfView(Physics.of(scene), KnownAxes.of(scenario), anchor);
  }

  /** The distance from the nearest element or rectangle's plane; 0 behind a rectangle. */
  public double clearance(Point point) {
    return physics.arrays().stream()
        .mapToDouble(end -> end.isVisible(point) ? end.clearance(point).length() : 0)
        .min()
        .orElseThrow();
  }

  /** The first known axis on which a point does not have the known coordinate. */
  public Optional<Axis> strays(Point point) {
    return known.stream()
        .filter(
            axis ->
                Math.abs(point.minus(anchor).along(axis))
                    > SAME_WAVELENGTHS * physics.rx().wavelength())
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
    return clearance(point) > NEAREST_WAVELENGTHS * physics.rx().wavelength();
  }

  /** A spread round a point, narrowed until so many deviations stay clear of both arrays. */
  Covariance narrowed(Point point, Covariance spread, double deviations) {
    double factor = 1;
    for (ArrayGeometry end : physics.arrays()) {
      Point gap = end.clearance(point);
      factor =
          Math.min(
              factor, gap.dot(gap) / (deviations * deviations * spread.varianceAlong(gap.unit())));
    }
    return spread.times(factor);
  }
}
