package capa.tracking;

import capa.matrix.Symmetric;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A zero-mean normal distribution in space, stored as its inverse covariance. An axis with no
 * variance is known, and is left out.
 */
record Gaussian(Covariance precision, double logDeterminant) {
  /** A variance below this share of the total is rounding error, and is raised to it. */
  private static final double MIN_VARIANCE_RATIO = 1e-15;

  static Gaussian of(Covariance covariance) {
    Covariance precision = Covariance.ofDeviations(0, 0, 0);
    double logDeterminant = 0;
    double[][] matrix = covariance.toMatrix();
    int[] free = IntStream.range(0, 3).filter(i -> matrix[i][i] > 0).toArray();
    if (free.length == 0) {
      return new Gaussian(precision, 0);
    }
    DMatrixRMaj block =
        CommonOps_DDRM.extract(new DMatrixRMaj(matrix), free, free.length, free, free.length, null);
    for (Symmetric.Eigenpair pair : Symmetric.eigenpairs(block)) {
      double variance = Math.max(pair.value(), MIN_VARIANCE_RATIO * covariance.trace());
      double[] direction = new double[3];
      for (int i = 0; i < free.length; i++) {
        direction[free[i]] = pair.vector()[i];
      }
      Point u = Point.of(direction);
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

  double squaredMahalanobis(Point offset) {
    return precision.varianceAlong(offset);
  }
}
