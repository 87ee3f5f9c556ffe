package capa.estimation;

import capa.model.ArrayGeometry;
import capa.scenario.Region;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a blind search reports targets: a box, or all that the receiver looks at. Targets outside
 * the box are still fitted, or their side lobes would be taken for targets inside it.
 *
 * @param planes points that give the known coordinates; the search covers each one's
 */
record SearchRegion(@Nullable Region box, boolean confines, List<Point> planes, Models models)
    implements Area {
  private static final double NEAREST_WAVELENGTHS = 4;

  /** Below this elevation's sine, a target is on the edge of what a flat array can see. */
  private static final double GRAZING = 0.06;

  /**
   * A known coordinate is the box's if it pins one, or else each given position's, or else the
   * receiver's.
   */
  static SearchRegion of(Models models, @Nullable Region box, boolean confines, List<Point> given) {
    List<Point> planes = new ArrayList<>();
    for (Point point : given.isEmpty() ? List.of(models.reception().rx().centre()) : given) {
      Point plane = models.parameters().withKnownFrom(new Point(0, 0, 0), point);
      for (Axis axis : box == null ? List.<Axis>of() : box.knownAxes()) {
        plane = plane.with(axis, Objects.requireNonNull(box).along(axis).min());
      }
      planes.add(plane);
    }
    return new SearchRegion(
        box, confines && box != null, planes.stream().distinct().toList(), models);
  }

  double nearestRange() {
    return NEAREST_WAVELENGTHS * models.reception().wavelength();
  }

  @Override
  public boolean contains(Point point) {
    return margin(point, new Covariance(0, 0, 0, 0, 0, 0)) >= 0;
  }

  @Override
  public @Nullable Point middle() {
    return box == null ? null : box.centre();
  }

  /** Whether three standard deviations from an estimate reach the region's boundary. */
  boolean isOnEdge(Point point, Covariance covariance) {
    Reception reception = models.reception();
    ArrayGeometry rx = reception.rx();
    double range = point.distanceTo(rx.centre());
    boolean hasFront =
        !confines && rx.isFlat() && models.parameters().free(rx.facing()).length() > 1e-9;
    return margin(point, covariance) < (confines ? 0 : reception.wavelength())
        || range > 0.99 * reception.farthest()
        || (hasFront && (range <= nearestRange() || rx.depth(point) < GRAZING * range));
  }

  private double margin(Point point, Covariance covariance) {
    double least = Double.POSITIVE_INFINITY;
    for (Axis axis : models.parameters().freeAxes()) {
      if (box != null) {
        Interval span = box.along(axis);
        double value = point.along(axis);
        least =
            Math.min(
                least,
                Math.min(value - span.min(), span.max() - value)
                    - 3 * Math.sqrt(covariance.varianceAlong(axis.unit())));
      }
    }
    return least;
  }
}
