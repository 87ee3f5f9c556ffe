package capa.random;

import capa.matrix.ComplexMatrix;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.SplittableRandom;

/** Seeded random numbers that are the same on every Java version and machine. */
public final class Draws {
  private final SplittableRandom random;

  /**
   * Each purpose has its own stream from the one seed, so that drawing more for one does not shift
   * another.
   */
  public enum Purpose {
    NOISE,
    CURRENT,
    STARTS,
    RANDOMISATION,
    SPREAD,
    ELEMENT_ERRORS
  }

  public Draws(long seed, Purpose purpose) {
    random =
        new SplittableRandom(new SplittableRandom(seed).nextLong() ^ purpose.name().hashCode());
  }

  /** The phase at one index of a stream, without drawing those before it. */
  public static Complex phaseAt(long seed, long index) {
    return new Draws(new SplittableRandom(seed).nextLong() + index, Purpose.CURRENT).phase();
  }

  /** A number from 0 up to 1. */
  public double uniform() {
    return random.nextDouble();
  }

  /** A point on the unit circle. */
  public Complex phase() {
    Complex point = inDisc();
    return point.times(1 / Math.sqrt(point.absSquared()));
  }

  /** A circular Gaussian of variance 1, by Marsaglia's polar method. */
  public Complex gaussian() {
    Complex point = inDisc();
    double square = point.absSquared();
    return point.times(Math.sqrt(-StrictMath.log(square) / square));
  }

  public ComplexMatrix gaussians(int rows, int columns) {
    ComplexMatrix result = new ComplexMatrix(rows, columns);
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        result.set(row, column, gaussian());
      }
    }
    return result;
  }

  /** Three independent Gaussians of variance 1. */
  public Point standardNormal() {
    Complex pair = gaussian();
    return new Point(pair.re(), pair.im(), gaussian().re()).times(Math.sqrt(2));
  }

  private Complex inDisc() {
    double re;
    double im;
    do {
      re = 2 * random.nextDouble() - 1;
      im = 2 * random.nextDouble() - 1;
    } while (re * re + im * im >= 1 || (re == 0 && im == 0));
    return new Complex(re, im);
  }
}
