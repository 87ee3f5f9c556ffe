package capa.model;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Applies the chain rule that turns each target's four centred rows into the derivatives with
 * respect to its {@link Parameters}.
 *
 * <p>A derivative of the echo a h is (∂a) h + a (∂h). The centred rows leave out the term −(1/d +
 * jk) a h times the derivative of the path length, because at one frequency the unknown gain
 * absorbs it. Across a coherent band the gain absorbs only the mean, and the rest, −j (k − k̄) a h,
 * is the information in the delay. This class adds that to ∂h, so that all later algebra is the
 * same for every scene.
 */
public final class ParameterMap {
  private final Parameters parameters;
  private final ArrayGeometry rx;
  private final List<Point> points;
  private final boolean plain;

  /**
   * For each target, the matrix that turns its four centred rows into the rows of its parameters.
   */
  private final List<ComplexMatrix> jacobians = new ArrayList<>();

  /** For each target, the derivative of its path length with respect to each parameter. */
  private final List<double[]> pathDerivatives = new ArrayList<>();

  /** The map for targets at these points. The transmitter is null if the targets emit. */
  public ParameterMap(
      Parameters parameters, ArrayGeometry rx, @Nullable ArrayGeometry tx, List<Point> points) {
    this.parameters = parameters;
    this.rx = rx;
    this.points = points;
    plain = parameters.known().isEmpty() && !parameters.isCoherent();
    for (Point point : plain ? List.<Point>of() : points) {
      Frame frame = rx.frame(point);
      Point outwards = tx == null ? frame.along() : frame.along().plus(tx.frame(point).along());
      List<Point> directions = parameters.directions(frame);
      ComplexMatrix jacobian = new ComplexMatrix(Frame.ROWS, parameters.rows());
      jacobian.re()[0] = 1;
      double[] pathDerivative = new double[parameters.derivatives()];
      for (int i = 0; i < directions.size(); i++) {
        for (int axis = 0; axis < 3; axis++) {
          jacobian.set(
              1 + axis, 1 + i, new Complex(directions.get(i).dot(frame.axes().get(axis)), 0));
        }
        pathDerivative[i] =
            parameters.coherence() == Coherence.FULL ? directions.get(i).dot(outwards) : 0;
      }
      if (parameters.hasDelay()) {
        pathDerivative[directions.size()] = 1;
      }
      jacobians.add(jacobian);
      pathDerivatives.add(pathDerivative);
    }
  }

  /**
   * Converts a matrix with a column for each centred receive row into one with a column for each
   * parameter's row.
   */
  public ComplexMatrix receiveColumns(ComplexMatrix centred) {
    if (plain) {
      return centred;
    }
    int own = Frame.ROWS * points.size();
    if (centred.columns() == own) {
      return centred.timesBlocks(jacobians);
    }
    // The columns after the targets' own, which are those of envelopes, stay as they are.
    int mapped = parameters.rows() * points.size();
    ComplexMatrix result = new ComplexMatrix(centred.rows(), mapped + centred.columns() - own);
    result.setBlock(0, 0, centred.timesBlocks(jacobians));
    result.setBlock(0, mapped, centred.block(0, centred.rows(), own, centred.columns() - own));
    return result;
  }

  /** The receive Gram matrix, G in docs/method.md, over the parameters' rows. */
  public ComplexMatrix receiveGram(ComplexMatrix centred) {
    return plain ? centred : receiveColumns(receiveColumns(centred).adjoint());
  }

  /**
   * The illumination h at one frequency, with a row for each current and a column for each
   * parameter's row.
   */
  public ComplexMatrix illumination(int frequency, ComplexMatrix centred) {
    ComplexMatrix result = receiveColumns(centred);
    double offset = parameters.wavenumberOffsets().get(frequency);
    for (int n = 0; parameters.isCoherent() && n < points.size(); n++) {
      double[] pathDerivative = pathDerivatives.get(n);
      for (int value = n * parameters.rows();
          value < result.re().length;
          value += result.columns()) {
        for (int i = 0; i < pathDerivative.length; i++) {
          result.re()[value + 1 + i] += offset * pathDerivative[i] * result.im()[value];
          result.im()[value + 1 + i] -= offset * pathDerivative[i] * result.re()[value];
        }
      }
    }
    return result;
  }

  /**
   * Converts a covariance of all parameters into the 3N × 3N covariance of x, y and z, times a
   * factor. Known coordinates get zeros.
   */
  public double[][] inCartesianAxes(DMatrixRMaj covariance, double factor) {
    List<DMatrixRMaj> axes =
        points.stream()
            .map(
                point ->
                    new DMatrixRMaj(
                        parameters.directions(rx.frame(point)).stream()
                            .map(Point::toArray)
                            .toArray(double[][]::new)))
            .toList();
    int stride = parameters.derivatives();
    int width = parameters.coordinates();
    double[][] result = new double[3 * points.size()][3 * points.size()];
    for (int m = 0; m < points.size(); m++) {
      for (int n = m; n < points.size(); n++) {
        DMatrixRMaj block =
            CommonOps_DDRM.extract(
                covariance, stride * m, stride * m + width, stride * n, stride * n + width);
        DMatrixRMaj turned =
            CommonOps_DDRM.mult(
                CommonOps_DDRM.multTransA(axes.get(m), block, null), axes.get(n), null);
        for (int entry = 0; entry < 9; entry++) {
          // Adding zero turns −0 into 0.
          double value = factor * turned.data[entry] + 0.0;
          result[3 * m + entry / 3][3 * n + entry % 3] = value;
          result[3 * n + entry % 3][3 * m + entry / 3] = value;
        }
      }
    }
    return result;
  }
}
