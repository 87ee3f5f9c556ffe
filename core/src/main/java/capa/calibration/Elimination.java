package capa.calibration;

import capa.matrix.Cholesky;
import capa.matrix.RealMatrix;
import capa.matrix.RealVectors;
import capa.matrix.StreamingQr;
import capa.parallel.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A {@link Linearisation} after each block's own errors have been eliminated, with their prior.
 *
 * @param blocks for each block, the rows of the triangular factor R that belong to its own errors
 * @param misfit the residual's energy, in units of the noise
 * @param rest gives the other rows of R once, from the columns of some further equations. It gives
 *     none if they would have too few correct digits
 */
@SuppressWarnings("ArrayRecordComponent")
record Elimination(
    double[][][] blocks, double misfit, Function<double[][], Optional<double[][]>> rest) {
  /**
   * A pivot that is this share of its diagonal entry has lost half of its digits, and the normal
   * equations are trusted no further.
   */
  private static final double LEAST_PIVOT = 1e-8;

  /** So many rows are multiplied together. */
  private static final int PANEL = 64;

  /** By QR factorisation, which keeps a weak prior's digits beside samples of any strength. */
  static Elimination byQr(Linearisation problem) {
    int own = problem.own();
    double[] errors = problem.errors();
    double[][][] blocks = new double[problem.blocks()][][];
    double[] misfits = new double[blocks.length];
    StreamingQr reduced =
        problem
            .visit(
                () -> new StreamingQr(problem.width() - own),
                (sum, block, columns) -> {
                  double[] residual = columns[columns.length - 1];
                  misfits[block] = RealVectors.dot(residual, residual) / 2;
                  for (int i = 0; i < own; i++) {
                    columns[i][residual.length - own + i] = 1;
                    residual[residual.length - own + i] = -errors[problem.errorOf(block, i)];
                  }
                  blocks[block] = StreamingQr.eliminate(columns, own);
                  sum.add(columns, own);
                })
            .stream()
            .reduce(StreamingQr::add)
            .orElseThrow();
    return new Elimination(
        blocks,
        Arrays.stream(misfits).sum(),
        columns -> {
          reduced.add(columns, 0);
          return Optional.of(reduced.factor());
        });
  }

  /** By the Schur complement of the normal equations, which is far less work. */
  static Optional<Elimination> bySchurComplement(Linearisation problem, SeparableProducts sums) {
    int own = problem.own();
    double[] errors = problem.errors();
    double[][][] blocks = new double[problem.blocks()][][];
    for (int block = 0; block < blocks.length; block++) {
      double[][] rows = Arrays.copyOf(sums.ofBlocks[block], own);
      for (int i = 0; i < own; i++) {
        rows[i][i] += 1;
        rows[i][rows[i].length - 1] -= errors[problem.errorOf(block, i)];
      }
      if (!factorise(rows, diagonal(rows))) {
        return Optional.empty();
      }
      blocks[block] = rows;
    }
    double[][] shared = sums.shared;
    int last = shared.length - 1;
    return Optional.of(
        new Elimination(
            blocks,
            shared[last][last] / 2,
            columns -> {
              addProducts(shared, 1, transposed(columns), 0);
              double[][] unknowns = Arrays.copyOf(shared, last);
              double[] diagonal = diagonal(unknowns);
              addProducts(shared, -1, Arrays.stream(blocks).flatMap(Arrays::stream).toList(), own);
              return factorise(unknowns, diagonal) ? Optional.of(shared) : Optional.empty();
            }));
  }

  private static List<double[]> transposed(double[][] columns) {
    double[][] rows = new double[columns[0].length][columns.length];
    for (int j = 0; j < columns.length; j++) {
      for (int i = 0; i < rows.length; i++) {
        rows[i][j] = columns[j][i];
      }
    }
    return List.of(rows);
  }

  static double[] diagonal(double[][] rows) {
    return IntStream.range(0, rows.length).mapToDouble(i -> rows[i][i]).toArray();
  }

  /**
   * Overwrites the first rows of an upper triangle with those of its Cholesky factor, and tells
   * whether enough digits are left of the diagonal that it was computed from.
   */
  static boolean factorise(double[][] rows, double[] diagonal) {
    if (Cholesky.of(rows).isEmpty()) {
      return false;
    }
    for (int i = 0; i < rows.length; i++) {
      if (rows[i][i] * rows[i][i] < LEAST_PIVOT * diagonal[i]) {
        return false;
      }
    }
    return true;
  }

  /** Adds a multiple of AᵀA to an upper triangle, where A is some rows from one column on. */
  private static void addProducts(double[][] upper, int sign, List<double[]> rows, int first) {
    int width = RealMatrix.paddedWidth(upper.length);
    boolean large = (double) rows.size() * width * width > 1e7;
    int parts = large ? 2 : 1;
    for (RealMatrix sum :
        Work.map(
            parts,
            large,
            part -> {
              RealMatrix products = new RealMatrix(width, width);
              for (int from = part * PANEL; from < rows.size(); from += parts * PANEL) {
                RealMatrix panel = new RealMatrix(Math.min(PANEL, rows.size() - from), width);
                for (int i = 0; i < panel.rows(); i++) {
                  System.arraycopy(
                      rows.get(from + i), first, panel.entries(), i * width, upper.length);
                }
                products.addLowerProducts(panel, panel);
              }
              return products;
            })) {
      for (int i = 0; i < upper.length; i++) {
        for (int j = i; j < upper.length; j++) {
          upper[i][j] += sign * sum.entries()[j * width + i];
        }
      }
    }
  }
}
