package capa.tracking;

import capa.matrix.Symmetric;
import capa.scene.Covariance;
import capa.scene.Point;
import org.ejml.data.DMatrixRMaj;

/** A zero-mean normal distribution in space, by its inverse covariance. */
record Gaussian(Covariance precision, double logDeterminant) {
  /** Rounding leaves no variance below this share of the total. */
  private static final double FLATTEST = 1e-15;

  static Gaussian of(Covariance covariance) {
    Covariance precision = Covariance.ofDeviations(0, 0, 0);
    double logDeterminant = 0;
    for (Symmetric.Eigenpair pair : Symmetric.eigenpairs(new DMatrixRMaj(covariance.toMatrix()))) {
      double variance = Math.max(pair.value(), FLATTEST * covariance.trace());
      Point u = Point.of(pair.vector());
      precision =
          precision.plus(
              new Covariance(
                      u.x() * u.x(),
                      u.x() * u.y(),
                      u.x() * u.z(),
                      u.y() * u.y(),
                      u.y() * u.z(),
                      u.z() * u.z())
                  .times(1 / variance));
      logDeterminant += StrictMath.log(variance);
    }
    return new Gaussian(precision, logDeterminant);
  }

  double squaredDeviations(Point offset) {
    return precision.varianceAlong(offset);
  }
}
