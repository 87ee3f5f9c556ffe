package capa.matrix;

import java.util.Arrays;

/**
 * A few complex rows H, held so that each complex product with them is two real ones. S stacks Re H
 * on Im H, and T does the same for −jH. This class allocates nothing once it is made.
 */
public final class RowBlock {
  private final int rows;
  private final int width;
  private final double[] stacked;
  private final double[] turned;
  private final double[] product;

  public RowBlock(int rows, int width) {
    this.rows = rows;
    this.width = width;
    stacked = new double[2 * rows * width];
    turned = new double[stacked.length];
    product = new double[stacked.length];
  }

  /** Takes as H a matrix's columns from {@code first} on. */
  public void load(ComplexMatrix matrix, int first) {
    double[] re = matrix.re();
    double[] im = matrix.im();
    int half = rows * width;
    for (int at = 0, from = first; at < half; from += matrix.columns() - width) {
      for (int end = at + width; at < end; at++, from++) {
        stacked[at] = re[from];
        stacked[half + at] = im[from];
        turned[at] = im[from];
        turned[half + at] = -re[from];
      }
    }
  }

  /** Overwrites a matrix with Hᴴ H, which is Sᵀ S + j Sᵀ T. */
  public void gram(ComplexMatrix result) {
    Arrays.fill(result.re(), 0);
    Arrays.fill(result.im(), 0);
    new Multiply(stacked, 1, width, stacked, result.re(), width).run(width, 0, 2 * rows, false);
    new Multiply(stacked, 1, width, turned, result.im(), width).run(width, 0, 2 * rows, false);
  }

  /**
   * Overwrites the result's columns from {@code first} on with H conj(A), which is S Re A + T Im A.
   */
  public void timesConjugate(ComplexMatrix right, ComplexMatrix result, int first) {
    Arrays.fill(product, 0);
    Multiply.add(stacked, right.re(), product, 2 * rows, width, width);
    Multiply.add(turned, right.im(), product, 2 * rows, width, width);
    for (int row = 0, to = first; row < rows; row++, to += result.columns()) {
      System.arraycopy(product, row * width, result.re(), to, width);
      System.arraycopy(product, (rows + row) * width, result.im(), to, width);
    }
  }
}
