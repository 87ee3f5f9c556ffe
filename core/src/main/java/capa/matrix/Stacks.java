package capa.matrix;

import capa.parallel.Work;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Stacks matrices with the same columns one below another, and splits them again. A band's
 * frequencies are stored in this form.
 */
public final class Stacks {
  /** Neighbouring columns share lines of the cache, so they are read together. */
  private static final int STRIP = 16;

  private Stacks() {}

  public static ComplexMatrix of(List<ComplexMatrix> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    ComplexMatrix stack =
        new ComplexMatrix(
            parts.stream().mapToInt(ComplexMatrix::rows).sum(), parts.get(0).columns());
    int row = 0;
    for (ComplexMatrix part : parts) {
      stack.setBlock(row, 0, part);
      row += part.rows();
    }
    return stack;
  }

  /** Each column as a matrix of one row. */
  public static List<ComplexMatrix> columnsAsRows(ComplexMatrix matrix) {
    int strips = (matrix.columns() + STRIP - 1) / STRIP;
    return Work.map(
            strips, matrix.re().length > 100_000, strip -> stripAsRows(matrix, strip * STRIP))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static List<ComplexMatrix> stripAsRows(ComplexMatrix matrix, int first) {
    int count = Math.min(STRIP, matrix.columns() - first);
    double[][] re = new double[count][matrix.rows()];
    double[][] im = new double[count][matrix.rows()];
    for (int row = 0, at = first; row < matrix.rows(); row++, at += matrix.columns()) {
      for (int i = 0; i < count; i++) {
        re[i][row] = matrix.re()[at + i];
        im[i][row] = matrix.im()[at + i];
      }
    }
    return IntStream.range(0, count)
        .mapToObj(i -> new ComplexMatrix(1, matrix.rows(), re[i], im[i]))
        .toList();
  }

  /** Splits a stack into this many parts of equal height. */
  public static List<ComplexMatrix> split(ComplexMatrix stack, int count) {
    if (count == 1) {
      return List.of(stack);
    }
    int height = stack.rows() / count;
    return IntStream.range(0, count)
        .mapToObj(i -> stack.block(i * height, height, 0, stack.columns()))
        .toList();
  }
}
