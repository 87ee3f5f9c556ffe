package capa.scene;

import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/**
 * A point target.
 *
 * @param position where the design aims (r)
 * @param reflection the complex reflection coefficient (α), in the scene's {@link Units}
 * @param truePosition where the simulated target really is, if not at {@code position}
 * @param uncertainty the covariance of {@code position} to design for, if any
 * @param velocity in m/s; it needs the scene's {@link Timing}
 * @param trueVelocity how the simulated target really moves, if not at {@code velocity}
 */
public record Target(
    Point position,
    Complex reflection,
    @Nullable Point truePosition,
    @Nullable Covariance uncertainty,
    Point velocity,
    @Nullable Point trueVelocity) {

  /** A target that keeps still. */
  public Target(
      Point position,
      Complex reflection,
      @Nullable Point truePosition,
      @Nullable Covariance uncertainty) {
    this(position, reflection, truePosition, uncertainty, Point.ZERO, null);
  }

  public static Target at(Point position, Complex reflection) {
    return new Target(position, reflection, null, null);
  }

  /**
   * A target in {@link Units#RADAR}. Both numbers are rounded to 14 digits, so that {@link
   * #strength} and {@link #phase} return values that rebuild exactly this target.
   *
   * @param strength the cross-section in m², or on a one-way link the power emitted in W
   * @param phase in degrees
   */
  public static Target ofStrength(Point position, double strength, double phase) {
    double root = Math.sqrt(rounded(strength));
    double angle = Math.toRadians(roundedPhase(phase));
    return at(position, new Complex(root * StrictMath.cos(angle), root * StrictMath.sin(angle)));
  }

  /** The reflection's squared magnitude. */
  public double strength() {
    return rounded(reflection.absSquared());
  }

  /** The reflection's phase in degrees, above −180 and up to 180. */
  public double phase() {
    return roundedPhase(Math.toDegrees(StrictMath.atan2(reflection.im(), reflection.re())));
  }

  private static double rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(14)).doubleValue()
        : value;
  }

  private static double roundedPhase(double degrees) {
    double phase = Math.rint(Math.IEEEremainder(degrees, 360) * 1e11) / 1e11;
    return phase == -180 ? 180 : phase + 0.0;
  }

  public Target withTruePosition(@Nullable Point point) {
    return new Target(position, reflection, point, uncertainty, velocity, trueVelocity);
  }

  public Target withUncertainty(@Nullable Covariance covariance) {
    return new Target(position, reflection, truePosition, covariance, velocity, trueVelocity);
  }

  public Target withVelocity(Point value) {
    return new Target(position, reflection, truePosition, uncertainty, value, trueVelocity);
  }

  public Target withTrueVelocity(@Nullable Point value) {
    return new Target(position, reflection, truePosition, uncertainty, velocity, value);
  }

  /** How the source of the echo moves. */
  public Point actualVelocity() {
    return trueVelocity == null ? velocity : trueVelocity;
  }

  /** Where the echo comes from. */
  public Point actualPosition() {
    return truePosition == null ? position : truePosition;
  }

  /** Whether the position has a spread to design for. */
  public boolean hasSpread() {
    return uncertainty != null && uncertainty.trace() > 0;
  }
}
