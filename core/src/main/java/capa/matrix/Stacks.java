package capa.matrix;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Matrices with the same columns, one below another: the form in which a band's frequencies travel.
 */
public final class Stacks {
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

  /** This many parts of equal height. */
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
