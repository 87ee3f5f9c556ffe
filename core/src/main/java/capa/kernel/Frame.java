package capa.kernel;

import capa.matrix.ComplexMatrix;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Pose;
import java.util.List;

/**
 * A point's range and cross-range directions, as seen from an aperture's centre.
 *
 * <p>The derivative of the steering vector a along the range is almost −(1/d + jk) a. The unknown
 * reflection absorbs that term, and the information on the range lies in the tiny remainder, which
 * a subtraction would lose to rounding. So the kernels compute four <em>centred</em> rows: a
 * itself, the remainder ∂a + (1/d₀ + jk) a for the range d₀, and the derivatives along the two
 * cross-range directions.
 */
public record Frame(Point origin, double range, Point along, Point acrossX, Point acrossY) {
  /** Each point has this many rows: its steering vector and three derivatives. */
  public static final int ROWS = 4;

  /** A direction whose sine to the x axis is below this lies along it. */
  private static final double ALONG_X = 1e-30;

  public static Frame of(Point origin, Point point) {
    Point offset = point.minus(origin);
    double range = offset.length();
    Point u = offset.times(1 / range);
    double sine = Math.sqrt(u.y() * u.y() + u.z() * u.z());
    if (sine < ALONG_X) {
      return new Frame(origin, range, u, new Point(0, 0, -u.x()), new Point(0, 1, 0));
    }
    Point acrossX = new Point(sine, -u.x() * u.y() / sine, -u.x() * u.z() / sine);
    return new Frame(origin, range, u, acrossX, new Point(0, u.z() / sine, -u.y() / sine));
  }

  /** Converts this frame from an array's own coordinates into the scene's. */
  public Frame inScene(Pose pose) {
    return new Frame(
        pose.toScene(origin),
        range,
        pose.turnToScene(along),
        pose.turnToScene(acrossX),
        pose.turnToScene(acrossY));
  }

  Frame translated(Point shift) {
    return new Frame(origin.plus(shift), range, along, acrossX, acrossY);
  }

  /** The three unit vectors, in the order of the derivative rows. */
  public List<Point> axes() {
    return List.of(along, acrossX, acrossY);
  }

  /** The 4 × 4 matrix that turns centred rows into a, ∂a/∂x, ∂a/∂y and ∂a/∂z. */
  public ComplexMatrix toCartesian(double wavenumber) {
    ComplexMatrix uncentre = ComplexMatrix.identity(ROWS);
    uncentre.set(1, 0, new Complex(-1 / range, -wavenumber));
    return rotation().transpose().times(uncentre);
  }

  /** The inverse of {@link #toCartesian}. */
  public ComplexMatrix fromCartesian(double wavenumber) {
    ComplexMatrix centre = ComplexMatrix.identity(ROWS);
    centre.set(1, 0, new Complex(1 / range, wavenumber));
    return centre.times(rotation());
  }

  /** The 4 × 4 matrix that takes this frame's derivative rows along another frame's axes. */
  public ComplexMatrix rotationTo(Frame other) {
    return other.rotation().times(rotation().transpose());
  }

  private ComplexMatrix rotation() {
    ComplexMatrix result = ComplexMatrix.identity(ROWS);
    List<Point> axes = axes();
    for (int i = 0; i < 3; i++) {
      System.arraycopy(axes.get(i).toArray(), 0, result.re(), (i + 1) * ROWS + 1, 3);
    }
    return result;
  }
}
