package capa.model;

import capa.matrix.ComplexMatrix;
import capa.scene.Point;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A target as the signal model describes it. Its echo in each channel is its amplitude, times the
 * steering vector of its position, times its envelope.
 *
 * @param position where it is at the time 0
 * @param delay the length in metres by which its path seems longer; 0 unless the delay is unknown
 * @param carrierOffset the rate in m/s at which its path seems to grow; 0 unless the carrier is
 *     unknown
 * @param envelope absent for a point target
 * @param amplitudes a row for each frequency and a column for each snapshot; empty before a fit. If
 *     the samples have times, the steering vector holds the illumination, and these are the gains
 *     alone
 * @param energy that of its echo, as last fitted
 */
public record Scatterer(
    Point position,
    Point velocity,
    double delay,
    double carrierOffset,
    @Nullable Envelope envelope,
    ComplexMatrix amplitudes,
    double energy) {

  /** A still point target that is yet to be fitted. */
  public static Scatterer at(Point position) {
    return at(position, 0);
  }

  public static Scatterer at(Point position, double delay) {
    return new Scatterer(position, Point.ZERO, delay, 0, null, new ComplexMatrix(0, 0), 0);
  }

  public static List<Point> positions(List<Scatterer> targets) {
    return targets.stream().map(Scatterer::position).toList();
  }

  public boolean isPoint() {
    return envelope == null;
  }

  public Scatterer withEnvelope(@Nullable Envelope value) {
    return new Scatterer(position, velocity, delay, carrierOffset, value, amplitudes, energy);
  }

  public Scatterer withMotion(Point otherVelocity, double otherOffset) {
    return new Scatterer(position, otherVelocity, delay, otherOffset, envelope, amplitudes, energy);
  }

  public Scatterer movingAs(Scatterer other) {
    return withMotion(other.velocity, other.carrierOffset);
  }

  public Scatterer atRest() {
    return withMotion(Point.ZERO, 0);
  }

  public Point positionAt(double time) {
    return position.plus(velocity.times(time));
  }

  public Scatterer withAmplitudes(ComplexMatrix value, double echoEnergy) {
    return new Scatterer(position, velocity, delay, carrierOffset, envelope, value, echoEnergy);
  }

  /** The part of its echo's energy by which it differs from a point. */
  public double envelopeEnergy() {
    return envelope == null ? 0 : energy * (1 - 1 / envelope.coefficients().normSquared());
  }

  /** The rest of its echo's energy, which a point at its position explains. */
  public double pointEnergy() {
    return energy - envelopeEnergy();
  }
}
