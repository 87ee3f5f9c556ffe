package capa.model;

import capa.kernel.Directivity;
import capa.quadrature.Nodes;
import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.PatternKind;
import capa.scene.Point;

/** The points that an array's element pattern reaches. */
public final class Coverage {
  /** An amplitude under this share of the peak, 180 dB down, counts as a null. */
  private static final double NULL = 1e-9;

  private Coverage() {}

  /** Whether any element, or the nearest point of a rectangle, has a point outside its nulls. */
  public static boolean lights(ArrayGeometry array, Point point) {
    Aperture aperture = array.aperture();
    if (aperture.pattern().kind() == PatternKind.ISOTROPIC) {
      return true;
    }
    Directivity directivity = array.directivity();
    Point own = aperture.pose().toOwn(point);
    if (array.isRectangle()) {
      Point nearest = new Point(aperture.x().clamp(own.x()), aperture.y().clamp(own.y()), 0);
      return directivity.towards(own.minus(nearest)) > NULL;
    }
    Nodes elements = array.elements();
    for (int i = 0; i < elements.count(); i++) {
      if (directivity.towards(own.minus(elements.position(i))) > NULL) {
        return true;
      }
    }
    return false;
  }

  /**
   * At most the distance from a path to where some element's pattern is not smooth. That is the
   * element's plane for a cosine, and its axis for a dipole.
   */
  static double margin(ArrayGeometry array, Trajectory path) {
    Aperture aperture = array.aperture();
    if (aperture.pattern().kind() == PatternKind.ISOTROPIC) {
      return Double.POSITIVE_INFINITY;
    }
    Point first = aperture.pose().toOwn(path.at(-path.duration() / 2));
    Point last = aperture.pose().toOwn(path.at(path.duration() / 2));
    double depth = gap(first.z(), last.z(), aperture.shape().extent(Axis.Z));
    return aperture.pattern().kind() == PatternKind.COSINE
        ? depth
        : Math.hypot(depth, gap(first.x(), last.x(), aperture.x()));
  }

  private static double gap(double from, double to, Interval side) {
    return Math.max(0, Math.max(Math.min(from, to) - side.max(), side.min() - Math.max(from, to)));
  }
}
