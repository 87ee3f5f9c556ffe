package capa.design;

import capa.kernel.Frame;
import capa.manifold.Objective;
import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.scene.Complex;
import java.util.Arrays;
import java.util.List;

/**
 * A design problem in whitened coordinates: U has a row for each snapshot and unit norm, and U ·
 * delivered is the illumination, times each target's reflection.
 *
 * @param delivered r rows, and 4n columns for each sample of the positions
 * @param receiveGrams each sample's G
 */
record Problem(ComplexMatrix delivered, List<ComplexMatrix> receiveGrams) {
  /** From Tᵀ in a basis that {@code whitening} makes orthonormal. */
  static Problem of(
      Whitening whitening,
      ComplexMatrix delivered,
      List<ComplexMatrix> receiveGrams,
      List<Complex> reflections) {
    ComplexMatrix whitened = whitening.matrix().transpose().times(delivered);
    for (int row = 0; row < whitened.rows(); row++) {
      for (int column = 0; column < whitened.columns(); column++) {
        whitened.set(
            row,
            column,
            whitened
                .get(row, column)
                .times(reflections.get(column / Frame.ROWS % reflections.size())));
      }
    }
    return new Problem(whitened, receiveGrams);
  }

  /**
   * The relative decrease at which a design is done: many targets converge slowly, and their minima
   * differ by far more.
   */
  double tolerance() {
    return receiveGrams.size() > 1
        ? 1e-5
        : targetCount() <= 4 ? 1e-10 : targetCount() <= 16 ? 1e-8 : 1e-6;
  }

  int rank() {
    return delivered.rows();
  }

  int targetCount() {
    return receiveGrams.get(0).rows() / Frame.ROWS;
  }

  /**
   * The logarithm of the mean trace, up to a constant. Each call gives one with its own workspace.
   */
  Objective objective(int snapshots) {
    return snapshots == 1 && receiveGrams.size() == 1
        ? new OneSnapshotTrace(this)
        : new MeanTrace(this, snapshots);
  }

  /**
   * The same problem in at most 4n coordinates: those of the currents that reach a target at all.
   */
  Problem compressed() {
    ComplexMatrix basis =
        delivered.times(
            Whitening.of(delivered.adjoint().times(delivered), Whitening.INDEPENDENT / 1000)
                .matrix());
    return new Problem(basis.adjoint().times(delivered), receiveGrams);
  }

  static double[] pack(ComplexMatrix matrix) {
    int size = matrix.re().length;
    double[] point = Arrays.copyOf(matrix.re(), 2 * size);
    System.arraycopy(matrix.im(), 0, point, size, size);
    return point;
  }

  ComplexMatrix unpack(double[] point) {
    int size = point.length / 2;
    return new ComplexMatrix(
        size / rank(),
        rank(),
        Arrays.copyOf(point, size),
        Arrays.copyOfRange(point, size, 2 * size));
  }
}
