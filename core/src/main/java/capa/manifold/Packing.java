package capa.manifold;

import capa.matrix.ComplexMatrix;
import java.util.Arrays;

/**
 * Stores a complex matrix as a real vector: its real parts row after row, and then its imaginary
 * parts.
 */
public final class Packing {
  private Packing() {}

  public static double[] pack(ComplexMatrix matrix) {
    double[] point = new double[2 * matrix.re().length];
    packInto(matrix, point);
    return point;
  }

  public static void packInto(ComplexMatrix matrix, double[] point) {
    System.arraycopy(matrix.re(), 0, point, 0, point.length / 2);
    System.arraycopy(matrix.im(), 0, point, point.length / 2, point.length / 2);
  }

  public static ComplexMatrix unpack(double[] point, int rows) {
    int size = point.length / 2;
    return new ComplexMatrix(
        rows, size / rows, Arrays.copyOf(point, size), Arrays.copyOfRange(point, size, 2 * size));
  }
}
