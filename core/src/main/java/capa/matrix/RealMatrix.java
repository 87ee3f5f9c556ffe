package capa.matrix;

/**
 * A real row-major matrix, whose product with a complex one is half the work of a complex one's.
 */
@SuppressWarnings("ArrayRecordComponent")
public record RealMatrix(int rows, int columns, double[] entries) {

  /** Products run wholly on vectors if their number of columns is a multiple of this. */
  private static final int VECTOR = 8;

  /** A matrix of zeros. */
  public RealMatrix(int rows, int columns) {
    this(rows, columns, new double[rows * columns]);
  }

  /** The least width that runs wholly on vectors and is no less than this. */
  public static int paddedWidth(int columns) {
    return (columns + VECTOR - 1) / VECTOR * VECTOR;
  }

  public RealMatrix times(RealMatrix right) {
    RealMatrix product = new RealMatrix(rows, right.columns);
    Multiply.add(entries, right.entries, product.entries, rows, columns, right.columns);
    return product;
  }

  /** Adds leftᵀ right to this matrix's lower triangle, and perhaps to some entries beside it. */
  public void addLowerProducts(RealMatrix left, RealMatrix right) {
    new Multiply(left.entries, 1, left.columns, right.entries, entries, columns)
        .run(rows, 0, left.rows, true);
  }

  /** The product of {@code left} and this matrix, in that order. */
  public ComplexMatrix premultipliedBy(ComplexMatrix left) {
    ComplexMatrix product = new ComplexMatrix(left.rows(), columns);
    Multiply.add(left.re(), entries, product.re(), left.rows(), rows, columns);
    Multiply.add(left.im(), entries, product.im(), left.rows(), rows, columns);
    return product;
  }
}
