package capa.matrix;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link Multiply} on the Vector API, with four rows of one or two vectors held in registers. */
final class VectorMultiply {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final Class<? extends DoubleVector> EXACT = DoubleVector.zero(SPECIES).getClass();
  private static final int WIDTH = SPECIES.length();

  private VectorMultiply() {}

  /**
   * Does all the columns unless they are too few for a vector, and returns whether it did. The last
   * two vectors may overlap, since a block loads both before it stores either.
   */
  static boolean run(Multiply product, int row, int height, int from, int to, int columns) {
    if (columns < WIDTH) {
      return false;
    }
    int column = (columns + WIDTH - 1) / WIDTH % 2 * WIDTH;
    if (column > 0) {
      block(product, row, height, from, to, 0, 0);
    }
    for (; column < columns; column += 2 * WIDTH) {
      block(product, row, height, from, to, column, Math.min(column + WIDTH, columns - WIDTH));
    }
    return true;
  }

  /** The vector form of {@link Multiply#runOuter}. */
  static void outer(Multiply product, int rows, int k) {
    double[] b = product.b();
    double[] c = product.c();
    int width = product.width();
    for (int i = 0; i < rows; i++) {
      var factor =
          DoubleVector.broadcast(
              SPECIES, product.a()[i * product.rowStep() + k * product.depthStep()]);
      for (int j = 0; j < width; j += WIDTH) {
        EXACT
            .cast(
                factor.fma(
                    DoubleVector.fromArray(SPECIES, b, k * width + j),
                    DoubleVector.fromArray(SPECIES, c, i * width + j)))
            .intoArray(c, i * width + j);
      }
    }
  }

  /**
   * The vector form of {@link Multiply#runPanel}. A column of B stays in registers while the rows
   * of A are read.
   */
  static void panel(Multiply product, int rows) {
    for (int column = 0; column < rows; column += WIDTH) {
      panelColumn(product, rows, column);
    }
  }

  private static void panelColumn(Multiply product, int rows, int column) {
    double[] a = product.a();
    double[] b = product.b();
    double[] c = product.c();
    int width = product.width();
    int step = product.depthStep();
    var b0 = DoubleVector.fromArray(SPECIES, b, column);
    var b1 = DoubleVector.fromArray(SPECIES, b, width + column);
    var b2 = DoubleVector.fromArray(SPECIES, b, 2 * width + column);
    var b3 = DoubleVector.fromArray(SPECIES, b, 3 * width + column);
    var b4 = DoubleVector.fromArray(SPECIES, b, 4 * width + column);
    var b5 = DoubleVector.fromArray(SPECIES, b, 5 * width + column);
    var b6 = DoubleVector.fromArray(SPECIES, b, 6 * width + column);
    var b7 = DoubleVector.fromArray(SPECIES, b, 7 * width + column);
    for (int i = column; i < rows; i++) {
      var sum = DoubleVector.fromArray(SPECIES, c, i * width + column);
      sum = DoubleVector.broadcast(SPECIES, a[i]).fma(b0, sum);
      sum = DoubleVector.broadcast(SPECIES, a[step + i]).fma(b1, sum);
      sum = DoubleVector.broadcast(SPECIES, a[2 * step + i]).fma(b2, sum);
      sum = DoubleVector.broadcast(SPECIES, a[3 * step + i]).fma(b3, sum);
      sum = DoubleVector.broadcast(SPECIES, a[4 * step + i]).fma(b4, sum);
      sum = DoubleVector.broadcast(SPECIES, a[5 * step + i]).fma(b5, sum);
      sum = DoubleVector.broadcast(SPECIES, a[6 * step + i]).fma(b6, sum);
      sum = DoubleVector.broadcast(SPECIES, a[7 * step + i]).fma(b7, sum);
      EXACT.cast(sum).intoArray(c, i * width + column);
    }
  }

  /** A missing row or vector repeats the one before it, and so stores the same values again. */
  private static void block(
      Multiply product, int row, int height, int from, int to, int left, int right) {
    double[] a = product.a();
    double[] b = product.b();
    double[] c = product.c();
    int width = product.width();
    int second = row + Math.min(1, height - 1);
    int third = row + Math.min(2, height - 1);
    int fourth = row + height - 1;
    var left0 = DoubleVector.fromArray(SPECIES, c, row * width + left);
    var left1 = DoubleVector.fromArray(SPECIES, c, second * width + left);
    var left2 = DoubleVector.fromArray(SPECIES, c, third * width + left);
    var left3 = DoubleVector.fromArray(SPECIES, c, fourth * width + left);
    var right0 = DoubleVector.fromArray(SPECIES, c, row * width + right);
    var right1 = DoubleVector.fromArray(SPECIES, c, second * width + right);
    var right2 = DoubleVector.fromArray(SPECIES, c, third * width + right);
    var right3 = DoubleVector.fromArray(SPECIES, c, fourth * width + right);
    int step = product.rowStep();
    for (int k = from; k < to; k++) {
      var leftB = DoubleVector.fromArray(SPECIES, b, k * width + left);
      var rightB = DoubleVector.fromArray(SPECIES, b, k * width + right);
      int depth = k * product.depthStep();
      var a0 = DoubleVector.broadcast(SPECIES, a[row * step + depth]);
      var a1 = DoubleVector.broadcast(SPECIES, a[second * step + depth]);
      var a2 = DoubleVector.broadcast(SPECIES, a[third * step + depth]);
      var a3 = DoubleVector.broadcast(SPECIES, a[fourth * step + depth]);
      left0 = a0.fma(leftB, left0);
      left1 = a1.fma(leftB, left1);
      left2 = a2.fma(leftB, left2);
      left3 = a3.fma(leftB, left3);
      right0 = a0.fma(rightB, right0);
      right1 = a1.fma(rightB, right1);
      right2 = a2.fma(rightB, right2);
      right3 = a3.fma(rightB, right3);
    }
    EXACT.cast(left0).intoArray(c, row * width + left);
    EXACT.cast(left1).intoArray(c, second * width + left);
    EXACT.cast(left2).intoArray(c, third * width + left);
    EXACT.cast(left3).intoArray(c, fourth * width + left);
    EXACT.cast(right0).intoArray(c, row * width + right);
    EXACT.cast(right1).intoArray(c, second * width + right);
    EXACT.cast(right2).intoArray(c, third * width + right);
    EXACT.cast(right3).intoArray(c, fourth * width + right);
  }
}
