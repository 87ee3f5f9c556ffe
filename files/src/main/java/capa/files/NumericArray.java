package capa.files;

import capa.matrix.ComplexMatrix;
import capa.scenario.Limits;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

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

  /** Complex zeros of a shape that a file declares, if it is within the limit. */
  static NumericArray allocate(long[] shape) {
    double count = 1;
    for (long size : shape) {
      count *= size;
    }
    if (Arrays.stream(shape).anyMatch(size -> size < 1)) {
      throw FileFault.of("wrong-shape", "the array of shape " + describe(shape) + " is empty");
    }
    if (count > Limits.ECHO_SAMPLES) {
      throw FileFault.of(
          "too-large",
          "the array of shape "
              + describe(shape)
              + " has more than the limit of "
              + Limits.ECHO_SAMPLES
              + " samples");
    }
    return new NumericArray(
        Arrays.stream(shape).mapToInt(size -> (int) size).toArray(),
        new double[(int) count],
        new double[(int) count]);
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
