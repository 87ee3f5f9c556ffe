package capa.matrix;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** Real symmetric matrices, on EJML. Inputs are left unchanged. */
public final class Symmetric {
  private Symmetric() {}

  /** An eigenvalue with its unit eigenvector. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Eigenpair(double value, double[] vector) {}

  /**
   * The inverse of a positive definite matrix.
   *
   * @param inflation the variance inflation factor of each variable: how many times its variance
   *     grows because the others are unknown too. Its logarithm is the number of digits lost
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Inverse(DMatrixRMaj matrix, double[] inflation) {}

  /**
   * Inverts by Cholesky's method, after scaling to a unit diagonal. The result is empty unless the
   * matrix is positive definite.
   */
  public static Optional<Inverse> invert(DMatrixRMaj matrix) {
    int size = matrix.numRows;
    double[] scale = new double[size];
    Arrays.setAll(scale, i -> 1 / Math.sqrt(matrix.get(i, i)));
    DMatrixRMaj scaled = matrix.copy();
    scaleBothSides(scaled, scale);
    if (!Arrays.stream(scale).allMatch(s -> s > 0 && Double.isFinite(s))
        || !CommonOps_DDRM.invertSPD(scaled, scaled)) {
      return Optional.empty();
    }
    double[] inflation = new double[size];
    Arrays.setAll(inflation, i -> scaled.get(i, i));
    scaleBothSides(scaled, scale);
    return Arrays.stream(inflation).allMatch(Double::isFinite)
        ? Optional.of(new Inverse(scaled, inflation))
        : Optional.empty();
  }

  public static List<Eigenpair> eigenpairs(DMatrixRMaj matrix) {
    EigenDecomposition_F64<DMatrixRMaj> eigen =
        DecompositionFactory_DDRM.eig(matrix.numRows, true, true);
    if (!eigen.decompose(matrix.copy())) {
      throw new ArithmeticException("an eigenvalue problem did not converge");
    }
    return IntStream.range(0, matrix.numRows)
        .mapToObj(
            i ->
                new Eigenpair(
                    eigen.getEigenvalue(i).real,
                    Objects.requireNonNull(eigen.getEigenVector(i)).data))
        .toList();
  }

  private static void scaleBothSides(DMatrixRMaj matrix, double[] scale) {
    CommonOps_DDRM.multRows(scale, matrix);
    CommonOps_DDRM.multCols(matrix, scale);
  }
}
