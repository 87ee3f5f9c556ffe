package capa.matrix;

import capa.scene.Complex;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A dense complex matrix. Real and imaginary parts are separate row-major arrays, which is the
 * layout that vector instructions want. Operations that return a matrix return a new one; one that
 * a stage has returned is not changed again.
 */
public final class ComplexMatrix {
  private final int rows;
  private final int columns;
  private final double[] re;
  private final double[] im;

  /** A matrix of zeros. */
  public ComplexMatrix(int rows, int columns) {
    this(rows, columns, new double[Math.multiplyExact(rows, columns)], new double[rows * columns]);
  }

  /** A matrix over these arrays, which are not copied. */
  public ComplexMatrix(int rows, int columns, double[] re, double[] im) {
    if (rows < 0 || columns < 0 || re.length != (long) rows * columns || im.length != re.length) {
      throw new IllegalArgumentException(
          re.length + " and " + im.length + " parts do not fill " + rows + " x " + columns);
    }
    this.rows = rows;
    this.columns = columns;
    this.re = re;
    this.im = im;
  }

  /** A matrix with these entries, row after row. */
  public static ComplexMatrix ofRows(int rows, List<Complex> entries) {
    ComplexMatrix result = new ComplexMatrix(rows, entries.size() / rows);
    for (int i = 0; i < entries.size(); i++) {
      result.re[i] = entries.get(i).re();
      result.im[i] = entries.get(i).im();
    }
    return result;
  }

  public static ComplexMatrix identity(int size) {
    ComplexMatrix result = new ComplexMatrix(size, size);
    for (int i = 0; i < size; i++) {
      result.re[i * size + i] = 1;
    }
    return result;
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  /** The real parts themselves, row after row. */
  public double[] re() {
    return re;
  }

  /** The imaginary parts themselves, row after row. */
  public double[] im() {
    return im;
  }

  public Complex get(int row, int column) {
    return new Complex(re[row * columns + column], im[row * columns + column]);
  }

  public void set(int row, int column, Complex value) {
    re[row * columns + column] = value.re();
    im[row * columns + column] = value.im();
  }

  /** The entries, row after row. */
  public List<Complex> entries() {
    return IntStream.range(0, re.length).mapToObj(i -> new Complex(re[i], im[i])).toList();
  }

  public ComplexMatrix times(ComplexMatrix right) {
    if (columns != right.rows) {
      throw new IllegalArgumentException(columns + " columns meet " + right.rows + " rows");
    }
    return Multiply.complex(this, right);
  }

  public ComplexMatrix times(double factor) {
    return scaled(factor, factor);
  }

  public ComplexMatrix conjugate() {
    return scaled(1, -1);
  }

  private ComplexMatrix scaled(double realFactor, double imaginaryFactor) {
    ComplexMatrix result = new ComplexMatrix(rows, columns);
    for (int i = 0; i < re.length; i++) {
      result.re[i] = realFactor * re[i];
      result.im[i] = imaginaryFactor * im[i];
    }
    return result;
  }

  /** This matrix plus a multiple of another. */
  public ComplexMatrix plus(double factor, ComplexMatrix other) {
    ComplexMatrix result = new ComplexMatrix(rows, columns);
    for (int i = 0; i < re.length; i++) {
      result.re[i] = re[i] + factor * other.re[i];
      result.im[i] = im[i] + factor * other.im[i];
    }
    return result;
  }

  public ComplexMatrix transpose() {
    return transposed(1);
  }

  private ComplexMatrix transposed(double imaginaryFactor) {
    ComplexMatrix result = new ComplexMatrix(columns, rows);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        result.re[j * rows + i] = re[i * columns + j];
        result.im[j * rows + i] = imaginaryFactor * im[i * columns + j];
      }
    }
    return result;
  }

  /** The conjugate transpose. */
  public ComplexMatrix adjoint() {
    return transposed(-1);
  }

  /** The entries at these rows and columns. */
  public ComplexMatrix select(int[] rowIndices, int[] columnIndices) {
    ComplexMatrix result = new ComplexMatrix(rowIndices.length, columnIndices.length);
    int next = 0;
    for (int row : rowIndices) {
      for (int column : columnIndices) {
        result.re[next] = re[row * columns + column];
        result.im[next++] = im[row * columns + column];
      }
    }
    return result;
  }

  /** The block of {@code height} × {@code width} entries whose corner is at (row, column). */
  public ComplexMatrix block(int row, int height, int column, int width) {
    ComplexMatrix result = new ComplexMatrix(height, width);
    for (int i = 0; i < height; i++) {
      System.arraycopy(re, (row + i) * columns + column, result.re, i * width, width);
      System.arraycopy(im, (row + i) * columns + column, result.im, i * width, width);
    }
    return result;
  }

  /** Overwrites the block whose corner is at (row, column). */
  public void setBlock(int row, int column, ComplexMatrix block) {
    for (int i = 0; i < block.rows; i++) {
      System.arraycopy(
          block.re, i * block.columns, re, (row + i) * columns + column, block.columns);
      System.arraycopy(
          block.im, i * block.columns, im, (row + i) * columns + column, block.columns);
    }
  }

  /** Adds another matrix to this one. */
  public void add(ComplexMatrix other) {
    for (int i = 0; i < re.length; i++) {
      re[i] += other.re[i];
      im[i] += other.im[i];
    }
  }

  /** Makes this square matrix the Hermitian one with its upper triangle. */
  public void mirrorUpperTriangle() {
    // The copy goes in strips, since the cache lines of a whole column would evict each other.
    int strip = 4;
    for (int first = 0; first < rows; first += strip) {
      for (int i = first; i < rows; i++) {
        im[i * rows + i] = 0;
        for (int j = first, end = Math.min(i, first + strip); j < end; j++) {
          re[i * rows + j] = re[j * rows + i];
          im[i * rows + j] = -im[j * rows + i];
        }
      }
    }
  }

  /** The product with the block-diagonal matrix of these blocks. */
  public ComplexMatrix timesBlocks(List<ComplexMatrix> blocks) {
    int width = 0;
    for (ComplexMatrix block : blocks) {
      width += block.columns;
    }
    ComplexMatrix result = new ComplexMatrix(rows, width);
    int from = 0;
    int to = 0;
    for (ComplexMatrix block : blocks) {
      Multiply.narrowComplex(this, from, block, result, to);
      from += block.rows;
      to += block.columns;
    }
    return result;
  }

  /** The sum of the squared magnitudes in each column. */
  public double[] columnEnergies() {
    double[] energies = new double[columns];
    for (int row = 0; row < re.length; row += columns) {
      for (int j = 0; j < columns; j++) {
        energies[j] += re[row + j] * re[row + j] + im[row + j] * im[row + j];
      }
    }
    return energies;
  }

  /** This matrix scaled so that {@link #normSquared} is 1. */
  public ComplexMatrix normalised() {
    return times(1 / Math.sqrt(normSquared()));
  }

  /** The sum of the entries' squared magnitudes. */
  public double normSquared() {
    return RealVectors.dot(re, re) + RealVectors.dot(im, im);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ComplexMatrix matrix
        && rows == matrix.rows
        && columns == matrix.columns
        && Arrays.equals(re, matrix.re)
        && Arrays.equals(im, matrix.im);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(re) + Arrays.hashCode(im);
  }

  @Override
  public String toString() {
    return "ComplexMatrix[" + rows + " x " + columns + "]";
  }
}
