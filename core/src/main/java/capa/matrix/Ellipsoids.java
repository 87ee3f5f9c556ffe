package capa.matrix;

import capa.scene.Covariance;
import capa.scene.Point;
import java.util.Comparator;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** The geometry of symmetric 3 × 3 matrices. */
public final class Ellipsoids {
  private Ellipsoids() {}

  /** The outer product of a vector with itself. */
  public static Covariance outer(Point v) {
    return new Covariance(
        v.x() * v.x(), v.x() * v.y(), v.x() * v.z(), v.y() * v.y(), v.y() * v.z(), v.z() * v.z());
  }

  /** The semi-axes of the ellipsoid of one standard deviation, longest first. */
  public static List<Point> semiAxes(Covariance shape) {
    return Symmetric.eigenpairs(new DMatrixRMaj(shape.toMatrix())).stream()
        .sorted(Comparator.comparingDouble(pair -> -pair.value()))
        .map(pair -> Point.of(pair.vector()).times(Math.sqrt(Math.max(0, pair.value()))))
        .toList();
  }
}
