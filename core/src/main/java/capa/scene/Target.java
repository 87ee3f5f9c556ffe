package capa.scene;

import org.jspecify.annotations.Nullable;

/**
 * A point target.
 *
 * @param position where the design aims (r)
 * @param reflection the complex reflection coefficient (α)
 * @param truePosition where the simulated target really is, if not at {@code position}
 * @param uncertainty the covariance of {@code position} to design for, if any
 */
public record Target(
    Point position,
    Complex reflection,
    @Nullable Point truePosition,
    @Nullable Covariance uncertainty) {
  public static Target at(Point position, Complex reflection) {
    return new Target(position, reflection, null, null);
  }

  public Target withTruePosition(@Nullable Point point) {
    return new Target(position, reflection, point, uncertainty);
  }

  public Target withUncertainty(@Nullable Covariance covariance) {
    return new Target(position, reflection, truePosition, covariance);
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
