package capa.files;

import capa.matrix.ComplexMatrix;
import capa.scenario.Limits;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An array of any rank, with the last index running fastest.
 *
 * @param im empty for a real array
 */
@SuppressWarnings("ArrayRecordComponent")
public record NumericArray(int[] shape, double[] re, double[] im) {
  public static NumericArray of(ComplexMatrix matrix) {
    return of(matrix, matrix.rows(), matrix.columns());
  }

  /** A matrix's entries in another shape. */
  public static NumericArray of(ComplexMatrix matrix, int... shape) {
    return new NumericArray(shape, matrix.re(), matrix.im());
  }

  public static NumericArray vector(double[] values) {
    return new NumericArray(new int[] {values.length}, values, new double[0]);
  }

  static NumericArray vector(List<Double> values) {
    return vector(values.stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** A row of x, y and z for each point. */
  static NumericArray points(List<Point> points) {
    double[] values =
        points.stream().flatMapToDouble(point -> Arrays.stream(point.toArray())).toArray();
    return new NumericArray(new int[] {points.size(), 3}, values, new double[0]);
  }

  public static NumericArray scalar(double value) {
    return new NumericArray(new int[0], new double[] {value}, new double[0]);
  }

  /** Allocates zeros in a shape that a file declares, after checking it against the limit. */
  static NumericArray allocate(long[] shape, boolean complex) {
    int count = checkedCount(shape, complex);
    return new NumericArray(
        Arrays.stream(shape).mapToInt(size -> (int) size).toArray(),
        new double[count],
        new double[complex ? count : 0]);
  }

  /**
   * The number of entries, checked against the limit. A real array may have twice as many, since it
   * may hold both parts of the largest echo.
   */
  static int checkedCount(long[] shape, boolean complex) {
    if (Arrays.stream(shape).anyMatch(size -> size < 1)) {
      throw FileErrors.of("wrong-shape", "the array of shape " + describe(shape) + " is empty");
    }
    if (count(shape) > (complex ? 1 : 2) * Limits.ECHO_SAMPLES) {
      throw FileErrors.of(
          "too-large",
          "the array of shape "
              + describe(shape)
              + " has more than the limit of "
              + Limits.ECHO_SAMPLES
              + " samples");
    }
    return (int) count(shape);
  }

  /** The number of entries as a double, since what a file declares may overflow a long. */
  static double count(long[] shape) {
    return Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  static String describe(long[] shape) {
    return Arrays.stream(shape)
        .mapToObj(Long::toString)
        .collect(Collectors.joining(", ", "(", shape.length == 1 ? ",)" : ")"));
  }

  String describeShape() {
    return describe(Arrays.stream(shape).asLongStream().toArray());
  }

  boolean isComplex() {
    return im.length > 0;
  }

  /** The shape without its axes of length 1. */
  int[] squeezedShape() {
    return Arrays.stream(shape).filter(size -> size != 1).toArray();
  }

  /** A view of the same entries in another shape. */
  NumericArray reshaped(int... sizes) {
    return new NumericArray(sizes, re, im);
  }

  /** The array whose k-th axis is this one's {@code order[k]}-th. */
  NumericArray transposed(int... order) {
    if (IntStream.range(0, order.length).allMatch(k -> order[k] == k)) {
      return this;
    }
    int[] sizes = Arrays.stream(order).map(axis -> shape[axis]).toArray();
    int[] strides = Arrays.stream(order).map(axis -> count(axis + 1, shape.length)).toArray();
    NumericArray result = new NumericArray(sizes, new double[re.length], new double[im.length]);
    for (int n = 0; n < re.length; n++) {
      int source = 0;
      for (int k = sizes.length - 1, rest = n; k >= 0; rest /= sizes[k--]) {
        source += rest % sizes[k] * strides[k];
      }
      result.re[n] = re[source];
      if (isComplex()) {
        result.im[n] = im[source];
      }
    }
    return result;
  }

  /** The product of the lengths of these axes. */
  int count(int fromAxis, int toAxis) {
    return Arrays.stream(shape, fromAxis, toAxis).reduce(1, (a, b) -> a * b);
  }

  NumericArray times(double factor) {
    return factor == 1 ? this : new NumericArray(shape, times(re, factor), times(im, factor));
  }

  private static double[] times(double[] values, double factor) {
    return Arrays.stream(values).map(value -> factor * value).toArray();
  }

  /** Where the n-th entry in Fortran's order, with the first index running fastest, is stored. */
  int fromFortranOrder(int n) {
    int rest = n;
    int index = 0;
    for (int size : shape) {
      index = index * size + rest % size;
      rest /= size;
    }
    return index;
  }
}
