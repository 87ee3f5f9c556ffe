package capa.matrix;

import java.util.Arrays;

/**
 * The triangular factor R of a real matrix whose rows arrive in batches, by modified Gram-Schmidt.
 * Unlike the normal equations it keeps a weak prior's digits beside samples that are 170 dB above
 * their noise.
 */
public final class StreamingQr {
  private static final int MIN_BATCH = 256;

  private final int size;

  /** Each column holds R's entries, and then the rows that are waiting. */
  private final double[][] columns;

  private int filled;

  public StreamingQr(int size) {
    this.size = size;
    columns = new double[size][size + Math.max(MIN_BATCH, 2 * size)];
    filled = size;
  }

  /** Adds the rows of the columns from {@code first} on. */
  public void add(double[][] more, int first) {
    for (int done = 0; size > 0 && done < more[first].length; ) {
      int count = Math.min(more[first].length - done, columns[0].length - filled);
      for (int column = 0; column < size; column++) {
        System.arraycopy(more[first + column], done, columns[column], filled, count);
      }
      done += count;
      filled += count;
      if (filled == columns[0].length) {
        factor();
      }
    }
  }

  /** Adds all that another factorisation has been given. */
  public StreamingQr add(StreamingQr other) {
    double[][] rows = other.factor();
    double[][] transposed = new double[size][size];
    for (int i = 0; i < size * size; i++) {
      transposed[i % size][i / size] = rows[i / size][i % size];
    }
    add(transposed, 0);
    return this;
  }

  /** The rows of R so far. */
  public double[][] factor() {
    double[][] rows = eliminate(columns, size);
    for (int column = 0; column < size; column++) {
      Arrays.fill(columns[column], 0);
      for (int row = 0; row <= column; row++) {
        columns[column][row] = rows[row][column];
      }
    }
    filled = size;
    return rows;
  }

  /**
   * Takes the first {@code count} columns out of all later ones, in place, and returns those rows
   * of R.
   */
  public static double[][] eliminate(double[][] columns, int count) {
    double[][] rows = new double[count][columns.length];
    for (int i = 0; i < count; i++) {
      rows[i][i] = Math.sqrt(RealVectors.dot(columns[i], columns[i]));
      RealVectors.scale(columns[i], rows[i][i] > 0 ? 1 / rows[i][i] : 0);
      for (int j = i + 1; j < columns.length; j++) {
        rows[i][j] = RealVectors.dot(columns[i], columns[j]);
        RealVectors.addScaled(columns[j], -rows[i][j], columns[i]);
      }
    }
    return rows;
  }

  /**
   * Solves R x = b in place, for as many unknowns as b has entries. An unknown that no row
   * determines is 0.
   */
  public static double[] solve(double[][] rows, double[] b) {
    for (int i = b.length - 1; i >= 0; i--) {
      for (int j = i + 1; j < b.length; j++) {
        b[i] -= rows[i][j] * b[j];
      }
      b[i] = rows[i][i] > 0 ? b[i] / rows[i][i] : 0;
    }
    return b;
  }

  /** The first {@code count} rows of (RᵀR)⁻¹, for the leading {@code size} unknowns. */
  public static double[][] inverseRows(double[][] rows, int size, int count) {
    double[][] inverse = new double[count][size];
    for (int i = 0; i < count; i++) {
      inverse[i][i] = 1;
      solve(rows, solveTransposed(rows, inverse[i]));
    }
    return inverse;
  }

  /** Solves Rᵀ x = b in the same way. */
  public static double[] solveTransposed(double[][] rows, double[] b) {
    for (int i = 0; i < b.length; i++) {
      b[i] = rows[i][i] > 0 ? b[i] / rows[i][i] : 0;
      for (int j = i + 1; j < b.length; j++) {
        b[j] -= rows[i][j] * b[i];
      }
    }
    return b;
  }
}
