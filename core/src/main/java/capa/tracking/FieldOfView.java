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
 * @param anchor a point that has the known coordinates. They come from the search region, or else
 *     from the first guess, or else from the receiver's centre
 */
public record FieldOfView(Physics physics, List<Axis> known, Point anchor) {
  /** No beam can be focused within this many wavelengths of an array. */
  private static final double MIN_CLEARANCE_WAVELENGTHS = 4;

  /**
   * A known coordinate may be off by this many wavelengths, which allows for rounding in a file.
   */
  private static final double TOLERANCE_WAVELENGTHS = 1e-6;

  /** The field of view of a round-trip scenario whose targets are the first guesses. */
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
        .mapToDouble(array -> array.isVisible(point) ? array.clearance(point).length() : 0)
        .min()
        .orElseThrow();
  }

  /** The first known axis on which a point does not have the known coordinate. */
  public Optional<Axis> mismatchedAxis(Point point) {
    return known.stream()
        .filter(
            axis ->
                Math.abs(point.minus(anchor).along(axis))
                    > TOLERANCE_WAVELENGTHS * physics.rx().wavelength())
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
  boolean canFocusOn(Point point) {
    return clearance(point) > MIN_CLEARANCE_WAVELENGTHS * physics.rx().wavelength();
  }

  /**
   * Shrinks a covariance round a point until this many standard deviations stay clear of both
   * arrays.
   */
  Covariance narrowed(Point point, Covariance spread, double deviations) {
    double factor = 1;
    for (ArrayGeometry array : physics.arrays()) {
      Point gap = array.clearance(point);
      factor =
          Math.min(
              factor, gap.dot(gap) / (deviations * deviations * spread.varianceAlong(gap.unit())));
    }
    return spread.times(factor);
  }
}
