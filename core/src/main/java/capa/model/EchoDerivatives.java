package capa.model;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The chain rule for one target that may move. Its echo at the time t, which is the product of both
 * legs, has four centred rows in the receive frame that the target has at the time 0. This class
 * turns them into the rows of the target's {@link Parameters}.
 *
 * <p>The centred rows leave out the term −(1/d + jk) times the derivative of the path length. For a
 * coordinate, the unknown gain absorbs all of it but the delay across a coherent band. For a
 * velocity the term grows with time, and is the Doppler shift; only an unknown carrier can absorb
 * that.
 */
public final class EchoDerivatives {
  private final Parameters parameters;
  private final Frame frame;
  private final List<Point> directions;

  /** The gradient of the path's length. */
  private final Point lengthening;

  /** The gradient of the logarithm of the path loss. */
  private final Point weakening;

  /**
   * The rule for a target that is at a point at the time 0. The transmitter is null if the target
   * emits.
   */
  public EchoDerivatives(
      Parameters parameters, ArrayGeometry rx, @Nullable ArrayGeometry tx, Point point) {
    this.parameters = parameters;
    frame = rx.frame(point);
    directions = parameters.directions(frame);
    List<Frame> legs = tx == null ? List.of(frame) : List.of(frame, tx.frame(point));
    lengthening = legs.stream().map(Frame::along).reduce(Point.ZERO, Point::plus);
    weakening =
        legs.stream()
            .map(leg -> leg.along().times(1 / leg.range()))
            .reduce(Point.ZERO, Point::plus);
  }

  /**
   * The matrix with a row for each centred row and a column for each row of the parameters. The
   * columns of the {@linkplain Parameters#firstRate rates} must still be multiplied by the time.
   */
  public ComplexMatrix at(int frequency, double wavenumber) {
    double offset = parameters.wavenumberOffsets().get(frequency);
    double delayRate = parameters.coherence() == Coherence.FULL ? offset : 0;
    double dopplerRate = parameters.hasCarrierOffset() ? 0 : wavenumber;
    ComplexMatrix matrix = new ComplexMatrix(Frame.ROWS, parameters.rows());
    matrix.re()[0] = 1;
    int column = 1;
    for (Point direction : directions) {
      set(matrix, column++, direction, new Complex(0, -delayRate * direction.dot(lengthening)));
    }
    if (parameters.hasDelay()) {
      set(matrix, column++, Point.ZERO, new Complex(0, -offset));
    }
    for (Point direction : parameters.hasVelocity() ? directions : List.<Point>of()) {
      set(
          matrix,
          column++,
          direction,
          new Complex(-direction.dot(weakening), -dopplerRate * direction.dot(lengthening)));
    }
    if (parameters.hasCarrierOffset()) {
      set(matrix, column, Point.ZERO, new Complex(0, -wavenumber));
    }
    return matrix;
  }

  private void set(ComplexMatrix matrix, int column, Point direction, Complex ofResponse) {
    matrix.set(0, column, ofResponse);
    for (int axis = 0; axis < 3; axis++) {
      matrix.set(1 + axis, column, new Complex(direction.dot(frame.axes().get(axis)), 0));
    }
  }
}
