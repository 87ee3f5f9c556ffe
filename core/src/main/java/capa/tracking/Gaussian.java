package capa.tracking;

import capa.matrix.Symmetric;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;

/**
 * A zero-mean normal distribution of one vector in space, or of a position and a velocity. It is
 * stored as its inverse covariance. An axis with no variance is known, and is left out.
 */
record Gaussian(DMatrixRMaj precision, double logDeterminant) {
  /** A variance below this share of the total is rounding error, and is raised to it. */
  private static final double MIN_VARIANCE_RATIO = 1e-15;

  static Gaussian of(DMatrixRMaj covariance) {
    int size = covariance.numRows;
    DMatrixRMaj precision = new DMatrixRMaj(size, size);
    int[] free = IntStream.range(0, size).filter(i -> covariance.get(i, i) > 0).toArray();
    if (free.length == 0) {
      return new Gaussian(precision, 0);
    }
    // The velocity is scaled to the position's size, or the rounding of one would swamp the other.
    double[] scale =
        IntStream.of(free)
            .mapToDouble(i -> Math.sqrt(trace(covariance, free[0]) / trace(covariance, i)))
            .toArray();
    DMatrixRMaj block =
        CommonOps_DDRM.extract(covariance, free, free.length, free, free.length, null);
    CommonOps_DDRM.multRows(scale, block);
    CommonOps_DDRM.multCols(block, scale);
    double logDeterminant = -2 * Arrays.stream(scale).map(StrictMath::log).sum();
    for (Symmetric.Eigenpair pair : Symmetric.eigenpairs(block)) {
      double variance = Math.max(pair.value(), MIN_VARIANCE_RATIO * CommonOps_DDRM.trace(block));
      double[] u = pair.vector();
      for (int i = 0; i < free.length; i++) {
        for (int j = 0; j < free.length; j++) {
          precision.add(free[i], free[j], scale[i] * u[i] * (scale[j] * u[j]) * (1 / variance));
        }
      }
      logDeterminant += StrictMath.log(variance);
    }
    return new Gaussian(precision, logDeterminant);
  }

  double squaredMahalanobis(double[] offset) {
    DMatrixRMaj column = new DMatrixRMaj(offset);
    return Math.max(0, VectorVectorMult_DDRM.innerProdA(column, precision, column));
  }

  /** The total variance of the vector in space that a row belongs to. */
  private static double trace(DMatrixRMaj covariance, int row) {
    int x = row - row % 3;
    return covariance.get(x, x) + covariance.get(x + 1, x + 1) + covariance.get(x + 2, x + 2);
  }
}
