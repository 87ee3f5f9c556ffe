package capa.matrix;

/** Products of real row-major matrices in plain arrays, on the vector kernel. */
public final class RealProduct {
  /** Widths that are a multiple of this run wholly on vectors. */
  public static final int LANES = 8;

  private RealProduct() {}

  /** A B, where A has {@code rows} × {@code depth} entries and B {@code depth} × {@code width}. */
  public static double[] of(double[] a, double[] b, int rows, int depth, int width) {
    double[] product = new double[rows * width];
    Multiply.add(a, b, product, rows, depth, width);
    return product;
  }
}
