package capa.model;

import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;

/**
 * An approximation in closed form to the Fisher information on the position of a target that no
 * other target disturbs, for a round trip.
 *
 * <p>The gradient of the phase kd is k times the direction to the target, and the unknown gain
 * absorbs its mean. So an array's information, per unit of signal-to-noise ratio, is k² times the
 * covariance of the directions from its nodes. The receiver's share comes from a beam that is
 * focused on the target, and the transmitter's from difference beams, which have a null there.
 *
 * @param transmitEnergy the squared norm of the transmit steering vector
 * @param receiveEnergy the squared norm of the receive steering vector
 * @param focused the information from a focused beam, including that of a coherent band's delay
 * @param difference the information from the difference beams
 * @param doppler what the Doppler shift adds to {@code focused} for a velocity, per variance of the
 *     times
 */
public record IsolatedTarget(
    double transmitEnergy,
    double receiveEnergy,
    Covariance focused,
    Covariance difference,
    Covariance doppler,
    List<Axis> known) {

  /**
   * The shares of the power in the focused beam that are tried. The trace is flat near the best.
   */
  private static final double[] FOCUSED_SHARES = {0.15, 0.35, 0.5, 0.65, 0.85};

  /** The approximation for a target at each of these points. */
  public static List<IsolatedTarget> at(Physics physics, List<Point> points) {
    Parameters parameters = physics.parameters();
    double meanSquare = 0;
    double variance = 0;
    for (int f = 0; f < physics.frequencyCount(); f++) {
      double offset = parameters.wavenumberOffsets().get(f);
      meanSquare += physics.wavenumber(f) * physics.wavenumber(f) / physics.frequencyCount();
      variance += offset * offset / physics.frequencyCount();
    }
    double delayWeight = parameters.coherence() == Coherence.FULL ? variance : 0;
    ArrayOutline tx = new ArrayOutline(physics.tx());
    ArrayOutline rx = new ArrayOutline(physics.rx());
    List<IsolatedTarget> targets = new ArrayList<>(points.size());
    for (Point point : points) {
      ArrayOutline.Directions sent = tx.directionsTo(point);
      ArrayOutline.Directions received = rx.directionsTo(point);
      Covariance delay = ArrayOutline.outerProduct(sent.mean().plus(received.mean()));
      targets.add(
          new IsolatedTarget(
              sent.energy(),
              received.energy(),
              received.covariance().times(meanSquare).plus(delay.times(delayWeight)),
              sent.covariance().times(meanSquare),
              delay.times(meanSquare),
              parameters.known()));
    }
    return targets;
  }

  /**
   * The least trace of the inverse information over the ways to split the power, or infinity if
   * there is none. It errs on the low side, since every difference beam is given the whole of the
   * power that is not in the focused beam.
   *
   * @param lever the horizon, over the standard deviation of the pulses' times
   */
  public double leastTrace(double lever) {
    double least = Double.POSITIVE_INFINITY;
    for (double share : FOCUSED_SHARES) {
      Covariance position = focused.times(share).plus(difference.times(1 - share));
      double ahead =
          lever == 0 ? 0 : lever * lever * inverseTrace(position.plus(doppler.times(share)));
      least = Math.min(least, inverseTrace(position) + ahead);
    }
    return least;
  }

  /** The trace of the inverse over the unknown axes, by cofactors. */
  private double inverseTrace(Covariance information) {
    double[][] m = information.without(known).toMatrix();
    for (Axis axis : known) {
      m[axis.ordinal()][axis.ordinal()] = 1;
    }
    double cofactors = 0;
    double determinant = 0;
    for (Axis axis : Axis.values()) {
      int i = (axis.ordinal() + 1) % 3;
      int j = (axis.ordinal() + 2) % 3;
      cofactors += known.contains(axis) ? 0 : m[i][i] * m[j][j] - m[i][j] * m[i][j];
      determinant += m[0][axis.ordinal()] * (m[1][i] * m[2][j] - m[1][j] * m[2][i]);
    }
    return determinant > 0 && cofactors > 0 ? cofactors / determinant : Double.POSITIVE_INFINITY;
  }
}
