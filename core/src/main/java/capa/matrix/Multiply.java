package capa.matrix;

import capa.parallel.Vectors;

/**
 * Computes C += A B for real row-major matrices that are parts of larger arrays. Each entry is
 * summed in the order of k with fused multiply-adds, so {@link VectorMultiply} gives the same bits.
 *
 * @param a its entry (i, k) is at {@code i * rowStep + k * depthStep}
 * @param b its rows are {@code width} apart, as are those of {@code c}
 */
@SuppressWarnings("ArrayRecordComponent")
record Multiply(double[] a, int rowStep, int depthStep, double[] b, double[] c, int width) {
  /** Rows are taken this many at a time. */
  static final int ROWS = 4;

  /** This many rows of B fit in registers, beside what else a product needs. */
  static final int PANEL = 8;

  /** Adds the whole product, for matrices that are stored without gaps between their rows. */
  static void add(double[] a, double[] b, double[] c, int rows, int depth, int width) {
    new Multiply(a, depth, 1, b, c, width).run(rows, 0, depth, false);
  }

  static ComplexMatrix complex(ComplexMatrix left, ComplexMatrix right) {
    int rows = left.rows();
    int depth = left.columns();
    int width = right.columns();
    ComplexMatrix result = new ComplexMatrix(rows, width);
    if (width < PANEL) {
      narrowComplex(left, 0, right, result, 0);
      return result;
    }
    double[] re = result.re();
    add(left.im(), right.im(), re, rows, depth, width);
    for (int i = 0; i < re.length; i++) {
      re[i] = -re[i];
    }
    add(left.re(), right.re(), re, rows, depth, width);
    add(left.re(), right.im(), result.im(), rows, depth, width);
    add(left.im(), right.re(), result.im(), rows, depth, width);
    return result;
  }

  /**
   * A complex product with too few columns to fill a vector. Its four real products share one pass.
   * It takes the left columns from {@code from} on, and overwrites those of the result from {@code
   * to} on.
   */
  static void narrowComplex(
      ComplexMatrix left, int from, ComplexMatrix right, ComplexMatrix result, int to) {
    double[] leftRe = left.re();
    double[] leftIm = left.im();
    double[] rightRe = right.re();
    double[] rightIm = right.im();
    double[] resultRe = result.re();
    double[] resultIm = result.im();
    int depth = right.rows();
    int width = right.columns();
    for (int i = 0; i < left.rows(); i++) {
      int first = i * left.columns() + from;
      int row = i * result.columns() + to;
      for (int j = 0; j < width; j++) {
        double re = 0;
        double im = 0;
        for (int k = first, at = j; k < first + depth; k++, at += width) {
          re += Math.fma(leftRe[k], rightRe[at], -leftIm[k] * rightIm[at]);
          im += Math.fma(leftRe[k], rightIm[at], leftIm[k] * rightRe[at]);
        }
        resultRe[row + j] = re;
        resultIm[row + j] = im;
      }
    }
  }

  /**
   * Sums over k in [from, to). With {@code lower}, entries right of the diagonal may be left out.
   */
  void run(int rows, int from, int to, boolean lower) {
    boolean vectors = width >= 8 && Vectors.useFor((long) rows * (to - from) * width);
    for (int row = 0; row < rows; row += ROWS) {
      int height = Math.min(ROWS, rows - row);
      int columns = lower ? Math.min(width, (row + ROWS + 7) / 8 * 8) : width;
      if (!(vectors && VectorMultiply.run(this, row, height, from, to, columns))) {
        scalar(row, height, from, to, columns);
      }
    }
  }

  /**
   * Computes the lower triangle, as {@link #run} would from k = 0. It is quicker for a whole panel
   * of A's columns that is stored as rows.
   */
  void runPanel(int rows, int depth) {
    if (depth == PANEL
        && rowStep == 1
        && width % PANEL == 0
        && Vectors.useFor((long) rows * depth * width)) {
      VectorMultiply.panel(this, rows);
    } else {
      run(rows, 0, depth, true);
    }
  }

  /** Adds the outer product for a single k. */
  void runOuter(int rows, int k) {
    if (width % PANEL == 0 && Vectors.useFor((long) rows * width)) {
      VectorMultiply.outer(this, rows, k);
      return;
    }
    for (int j = 0; j < width; j++) {
      double entry = b[k * width + j];
      for (int i = 0; i < rows; i++) {
        c[i * width + j] = Math.fma(a[i * rowStep + k * depthStep], entry, c[i * width + j]);
      }
    }
  }

  void scalar(int row, int height, int from, int to, int columns) {
    if (columns < PANEL) {
      narrow(row, height, from, to, columns);
      return;
    }
    for (int i = row; i < row + height; i++) {
      for (int k = from; k < to; k++) {
        double factor = a[i * rowStep + k * depthStep];
        for (int j = 0; j < columns; j++) {
          c[i * width + j] = Math.fma(factor, b[k * width + j], c[i * width + j]);
        }
      }
    }
  }

  /** Keeps each sum in a register, since a loop over so few columns would be mostly overhead. */
  private void narrow(int row, int height, int from, int to, int columns) {
    for (int i = row; i < row + height; i++) {
      for (int j = 0; j < columns; j++) {
        double sum = c[i * width + j];
        for (int k = from; k < to; k++) {
          sum = Math.fma(a[i * rowStep + k * depthStep], b[k * width + j], sum);
        }
        c[i * width + j] = sum;
      }
    }
  }
}
