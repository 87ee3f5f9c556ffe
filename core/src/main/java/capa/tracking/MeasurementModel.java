package capa.tracking;

import capa.estimation.Estimate;
import capa.estimation.VelocityEstimate;
import capa.scene.Axis;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Timing;
import java.util.List;
import java.util.stream.LongStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * What an estimate says about a target's state. It measures the position, and with pulses also the
 * velocity, and its covariance is the measurement noise.
 *
 * <p>Pulses tell the rate at which the path from the transmitter to the receiver grows only up to
 * whole wavelengths a pulse. So a velocity has one reading for each of these Doppler aliases.
 *
 * @param tx the transmitter's centre
 * @param rx the receiver's centre
 * @param aliasSpacing one wavelength a pulse, in m/s; infinite if there are no pulses
 * @param known the axes along which no target moves
 */
record MeasurementModel(Point tx, Point rx, double aliasSpacing, List<Axis> known) {
  /** Aliases are tried up to this many standard deviations from the predicted velocity. */
  private static final double ALIAS_DEVIATIONS = 5;

  /** At most this many are tried on each side of it, which limits the time of a step. */
  private static final int MAX_ALIASES = 32;

  static MeasurementModel of(Scene scene) {
    Timing timing = scene.timing();
    return new MeasurementModel(
        scene.tx().centre(),
        scene.rx().centre(),
        timing == null ? Double.POSITIVE_INFINITY : scene.wavelength() / timing.interval(),
        scene.knownAxes());
  }

  /** An estimate as a state. A velocity that it does not measure is 0, with no variance. */
  static Motion asState(Estimate estimate) {
    VelocityEstimate velocity = estimate.velocity();
    if (velocity != null) {
      return new Motion(estimate.position(), velocity.value(), velocity.stateCovariance());
    }
    DMatrixRMaj covariance = new DMatrixRMaj(Motion.SIZE, Motion.SIZE);
    CommonOps_DDRM.insert(new DMatrixRMaj(estimate.covariance().toMatrix()), covariance, 0, 0);
    return new Motion(estimate.position(), Point.ZERO, covariance.get2DData());
  }

  /** Compares a prediction with each reading of an estimate that could match it. */
  GaussianSum innovations(Motion prior, Estimate estimate) {
    Point position = estimate.position();
    VelocityEstimate velocity = estimate.velocity();
    if (velocity == null) {
      return new GaussianSum(
          List.of(
              new Innovation(
                  prior,
                  new DMatrixRMaj(position.toArray()),
                  new DMatrixRMaj(estimate.covariance().toMatrix()),
                  estimate.systematic())));
    }
    Point gradient = direction(tx, position).plus(direction(rx, position));
    double nearest = gradient.dot(prior.velocity().minus(velocity.value())) / aliasSpacing;
    double variance =
        prior.velocityCovariance().plus(velocity.covariance()).varianceAlong(gradient);
    double reach = Math.min(MAX_ALIASES, ALIAS_DEVIATIONS * Math.sqrt(variance) / aliasSpacing);
    return new GaussianSum(
        LongStream.rangeClosed(Math.round(nearest - reach), Math.round(nearest + reach))
            .mapToObj(alias -> innovation(prior, estimate, velocity, alias))
            .toList());
  }

  /**
   * An alias moves the velocity along the bisector of the directions from the two arrays. It may
   * also move it towards either direction, depending on which array told the transverse velocity,
   * so that part counts as noise.
   */
  private Innovation innovation(
      Motion prior, Estimate estimate, VelocityEstimate velocity, long alias) {
    Point position = estimate.position();
    Point out = direction(tx, position);
    Point back = direction(rx, position);
    Point gradient = out.plus(back);
    double shift = alias == 0 ? 0 : alias * aliasSpacing / gradient.dot(gradient);
    DMatrixRMaj sideways = Motion.column(Point.ZERO, back.minus(out).times(shift));
    DMatrixRMaj noise = new DMatrixRMaj(velocity.stateCovariance());
    CommonOps_DDRM.multAddTransB(sideways, sideways, noise);
    return new Innovation(
        prior,
        Motion.column(position, velocity.value().plus(gradient.times(shift))),
        noise,
        estimate.systematic());
  }

  /** The gradient of the distance from an array, along the axes on which a target moves. */
  private Point direction(Point array, Point position) {
    Point direction = position.equals(array) ? Point.ZERO : position.minus(array).unit();
    for (Axis axis : known) {
      direction = direction.with(axis, 0);
    }
    return direction;
  }
}
