package capa.model;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.scene.Complex;
import capa.scene.ElementErrors;
import capa.scene.Point;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The errors of one array's elements, each in units of its standard deviation.
 *
 * @param kinds those that the array has, of {@link #GAIN}, {@link #PHASE} and the three of {@link
 *     #POSITION}
 * @param values for each element in turn, one for each of those kinds
 */
@SuppressWarnings("ArrayRecordComponent")
public record ArrayErrors(ElementErrors sizes, int[] kinds, double[] values) {
  public static final int GAIN = 0;
  public static final int PHASE = 1;

  /** The error along the scene's x axis; those along y and z follow. */
  public static final int POSITION = 2;

  static final int KINDS = 5;

  /** So many elements whose errors happen to be 0. */
  static ArrayErrors zero(ElementErrors sizes, int elements) {
    int[] kinds = IntStream.range(0, KINDS).filter(kind -> size(sizes, kind) > 0).toArray();
    return new ArrayErrors(sizes, kinds, new double[elements * kinds.length]);
  }

  /** A standard deviation in nepers, radians or metres. */
  private static double size(ElementErrors sizes, int kind) {
    return kind == GAIN
        ? sizes.gain() * Math.log(10) / 20
        : kind == PHASE ? Math.toRadians(sizes.phase()) : sizes.position();
  }

  public double size(int kind) {
    return size(sizes, kind);
  }

  public int elements() {
    return values.length / Math.max(1, kinds.length);
  }

  /** The index of one of an element's values, or −1 if the array has no such error. */
  public int indexOf(int element, int kind) {
    int own = Arrays.binarySearch(kinds, kind);
    return own < 0 ? -1 : element * kinds.length + own;
  }

  /** One error, in nepers, radians or metres. */
  public double error(int element, int kind) {
    return size(kind) > 0 ? size(kind) * values[indexOf(element, kind)] : 0;
  }

  public Point displacement(int element) {
    return new Point(
        error(element, POSITION), error(element, POSITION + 1), error(element, POSITION + 2));
  }

  Complex factor(int element) {
    return Complex.polar(Math.exp(error(element, GAIN)), error(element, PHASE));
  }

  /** The share of an echo's energy that these errors scatter, to first order, at a wavelength. */
  public double scatteredShare(double wavelength) {
    return Math.pow(size(GAIN), 2)
        + Math.pow(size(PHASE), 2)
        + Math.pow(2 * Math.PI * size(POSITION) / wavelength, 2);
  }

  /**
   * The matrix that turns a leg's four centred rows into its change for one standard deviation of
   * each kind of error. Moving an element is the opposite of moving the target.
   */
  ComplexMatrix derivatives(Frame frame, double wavenumber) {
    ComplexMatrix cartesian = frame.toCartesian(wavenumber);
    ComplexMatrix matrix = new ComplexMatrix(kinds.length, Frame.ROWS);
    for (int i = 0; i < kinds.length; i++) {
      double size = size(kinds[i]);
      if (kinds[i] >= POSITION) {
        matrix.setBlock(
            i, 0, cartesian.block(1 + kinds[i] - POSITION, 1, 0, Frame.ROWS).times(-size));
      } else {
        matrix.set(i, 0, kinds[i] == GAIN ? new Complex(size, 0) : new Complex(0, size));
      }
    }
    return matrix;
  }

  /**
   * The values plus the changes from an index on, each cut to a limit on the gain or the phase that
   * it causes.
   */
  public double[] plus(double[] changes, int first, double limit, double wavelength) {
    return IntStream.range(0, values.length)
        .mapToDouble(
            i -> {
              int kind = kinds[i % kinds.length];
              double most = limit / size(kind) * (kind < POSITION ? 1 : wavelength / (2 * Math.PI));
              return values[i] + Math.max(-most, Math.min(most, changes[first + i]));
            })
        .toArray();
  }

  ArrayErrors with(double[] others) {
    return new ArrayErrors(sizes, kinds, others);
  }
}
