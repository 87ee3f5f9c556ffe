package capa.estimation;

import capa.kernel.Frame;
import capa.scenario.Region;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a blind search reports targets: a box, or all that is in front of the aperture and a few
 * wavelengths clear of its centre. Targets outside the box are still fitted, or their side lobes
 * would be taken for targets inside it.
 */
record SearchRegion(@Nullable Region box, Reception recording) {
  private static final double NEAREST_WAVELENGTHS = 4;

  /** Below this elevation's sine, a target is on the edge of what the aperture can see. */
  private static final double GRAZING = 0.06;

  double nearestRange() {
    return NEAREST_WAVELENGTHS * recording.wavelength();
  }

  boolean contains(Point point) {
    return margin(point, new Covariance(0, 0, 0, 0, 0, 0)) >= 0;
  }

  /** Whether three standard deviations from an estimate reach the region's boundary. */
  boolean isOnEdge(Point point, Covariance covariance) {
    Frame frame = Frame.of(recording.grid().centre(), point);
    return margin(point, covariance) < recording.wavelength()
        || frame.range() <= nearestRange()
        || frame.range() > 0.99 * Refiner.farthest(recording)
        || frame.along().z() < GRAZING;
  }

  private double margin(Point point, Covariance covariance) {
    return box == null
        ? Double.POSITIVE_INFINITY
        : Math.min(
            margin(box.x(), point.x(), covariance.xx()),
            Math.min(
                margin(box.y(), point.y(), covariance.yy()),
                margin(box.z(), point.z(), covariance.zz())));
  }

  private static double margin(Interval span, double value, double variance) {
    return Math.min(value - span.min(), span.max() - value) - 3 * Math.sqrt(variance);
  }

  boolean isInDirectionOf(Point point) {
    Point direction = Frame.of(recording.grid().centre(), point).along();
    return Stream.of(Axis.X, Axis.Y)
        .allMatch(axis -> cosines(axis).clamp(direction.along(axis)) == direction.along(axis));
  }

  /** Whether two directions in the region give the same phase steps from cell to cell. */
  boolean hasGratingLobes() {
    double slack = 1 + 1e-6;
    return cosines(Axis.X).length() * recording.grid().x().spacing()
            > slack * recording.wavelength()
        || cosines(Axis.Y).length() * recording.grid().y().spacing()
            > slack * recording.wavelength();
  }

  private Interval cosines(Axis axis) {
    if (box == null) {
      return new Interval(-1, 1);
    }
    Point origin = recording.grid().centre();
    double min = 1;
    double max = -1;
    for (double x : new double[] {box.x().min(), box.x().clamp(origin.x()), box.x().max()}) {
      for (double y : new double[] {box.y().min(), box.y().clamp(origin.y()), box.y().max()}) {
        for (double z : new double[] {Math.max(box.z().min(), 1e-9), box.z().max()}) {
          double cosine = Frame.of(origin, new Point(x, y, z)).along().along(axis);
          min = Math.min(min, cosine);
          max = Math.max(max, cosine);
        }
      }
    }
    return new Interval(min, max);
  }
}
