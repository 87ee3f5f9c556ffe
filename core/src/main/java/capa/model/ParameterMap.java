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
 * Turns the kernels' four centred rows a target into the rows of its {@link Parameters}.
 *
 * <p>A slope of the echo a h is (∂a) h + a (∂h), and the centred rows leave out −(1/d + jk) a h
 * times the path's growth. A gain absorbs that at one frequency. Across a coherent band it absorbs
 * only the mean, and the rest, −j (k − k̄) a h, is the delay. That is put into ∂h, so that all
 * later algebra is the same for every scene.
 */
public final class ParameterMap {
  private final Parameters parameters;
  private final ArrayGeometry rx;
  private final List<Point> points;
  private final boolean plain;

  /** For each target, the 4 × rows matrix that takes its derivatives along its directions. */
  private final List<ComplexMatrix> turns = new ArrayList<>();

  /** For each target, how much its path grows along each slope. */
  private final List<double[]> growths = new ArrayList<>();

  /** The transmitter is absent if the targets emit. */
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
      ComplexMatrix turn = new ComplexMatrix(Frame.ROWS, parameters.rows());
      turn.re()[0] = 1;
      double[] growth = new double[parameters.derivatives()];
      for (int i = 0; i < directions.size(); i++) {
        for (int axis = 0; axis < 3; axis++) {
          turn.set(1 + axis, 1 + i, new Complex(directions.get(i).dot(frame.axes().get(axis)), 0));
        }
        growth[i] = parameters.coherence() == Coherence.FULL ? directions.get(i).dot(outwards) : 0;
      }
      if (parameters.hasDelay()) {
        growth[directions.size()] = 1;
      }
      turns.add(turn);
      growths.add(growth);
    }
  }

  /** Integrals of the receive rows against anything, with a column for each parameter's row. */
  public ComplexMatrix receiveColumns(ComplexMatrix centred) {
    return plain ? centred : centred.timesBlocks(turns);
  }

  /** G. */
  public ComplexMatrix receiveGram(ComplexMatrix centred) {
    return plain ? centred : receiveColumns(receiveColumns(centred).adjoint());
  }

  /** h at one frequency, with a row for each current. */
  public ComplexMatrix illumination(int frequency, ComplexMatrix centred) {
    ComplexMatrix result = receiveColumns(centred);
    double offset = parameters.wavenumberOffsets().get(frequency);
    for (int n = 0; parameters.isCoherent() && n < points.size(); n++) {
      double[] growth = growths.get(n);
      for (int value = n * parameters.rows();
          value < result.re().length;
          value += result.columns()) {
        for (int i = 0; i < growth.length; i++) {
          result.re()[value + 1 + i] += offset * growth[i] * result.im()[value];
          result.im()[value + 1 + i] -= offset * growth[i] * result.re()[value];
        }
      }
    }
    return result;
  }

  /**
   * A covariance over all slopes, times a factor, as one of x, y and z: 3N × 3N, with zeros for
   * known coordinates.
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
