package capa.kernel;

import capa.matrix.ComplexMatrix;
import capa.quadrature.Filon;
import capa.quadrature.Grid;
import java.util.Arrays;
import java.util.List;

/**
 * {@link InnerProducts} on a {@link FilonGrid}, where each pair of sources has weights of its own.
 * The sources stand at the grid's points, in their order.
 */
public final class FilonProducts {
  /**
   * The cost of one node of Filon's rule, including its share of the factors, counted in plain
   * nodes.
   */
  public static final double RELATIVE_COST = 2.5;

  private final Grid nodes;
  private final int points;
  private final FilonFactors factors;

  /**
   * Prepares the products in which one source stands at one of the first {@code leading} points.
   */
  public FilonProducts(FilonGrid rule, double wavenumber, int leading) {
    nodes = rule.nodes();
    points = rule.points().size();
    factors = rule.factors(wavenumber, leading);
  }

  /** The Hermitian matrix of ∫ conj(row i) · row j. */
  public ComplexMatrix gram(List<Source> sources) {
    ComplexMatrix gram = sum(sources, 0, sources, true);
    gram.mirrorUpperTriangle();
    return gram;
  }

  /**
   * ∫ conj(row i of the leading sources) · (row j of the others), which stand at the points from
   * {@code first} on.
   */
  public ComplexMatrix cross(List<Source> leading, List<Source> others, int first) {
    return sum(others, first, leading, false).adjoint();
  }

  /**
   * Sums the products of two lists of sources. If {@code upper}, the lists are the same and only
   * the upper triangle is computed.
   */
  private ComplexMatrix sum(List<Source> left, int first, List<Source> right, boolean upper) {
    int height = Source.rows(left);
    int width = Source.rows(right);
    int rightRow = upper ? 0 : height;
    long cost =
        NodePass.RESPONSE_COST * (left.size() + (upper ? 0 : right.size()))
            + NodePass.PRODUCT_COST * width * (height + 2L * left.size()) / (upper ? 2 : 1);
    return new NodePass(nodes, rightRow + width + Kernel.BLOCK_WIDTH, cost)
        .sum(
            () -> List.of(new ComplexMatrix(height, width)),
            (tile, sums) -> {
              tile.fillResponse(left, 0);
              if (!upper) {
                tile.fillResponse(right, rightRow);
              }
              for (int m = 0, row = 0; m < left.size(); m++) {
                Strip strip = new Strip(first + m, row, left.get(m).kind().functionsPerTarget());
                add(tile, strip, right, upper ? m : 0, rightRow, sums.get(0));
                row += strip.rows;
              }
            })
        .get(0);
  }

  /** A left source's point, and its rows in the tile and in the sum. */
  private record Strip(int point, int row, int rows) {}

  /** Adds one left source's products with the right ones from {@code from} on. */
  private void add(
      Tile tile, Strip left, List<Source> right, int from, int rightRow, ComplexMatrix sum) {
    int scratch = rightRow + sum.columns();
    int column = from == 0 ? 0 : left.row;
    int waiting = 0;
    for (int n = from; n < right.size(); n++) {
      spreadFactors(tile, left.point, n);
      for (int end = column + right.get(n).kind().functionsPerTarget(); column < end; ) {
        tile.kernel.applyFactors(tile, rightRow + column++, scratch + waiting++);
        if (waiting == Kernel.BLOCK_WIDTH || column == sum.columns()) {
          tile.addBlock(left.row, left.rows, scratch, waiting, sum, left.row, column - waiting);
          waiting = 0;
        }
      }
    }
  }

  private void spreadFactors(Tile tile, int m, int n) {
    if (m == n) {
      Arrays.fill(tile.factorRe, 1);
      Arrays.fill(tile.factorIm, 0);
    } else {
      int pair = Filon.pairsBefore(Math.min(m, n), points) + Math.abs(n - m) - 1;
      tile.kernel.factors(tile, factors, pair, m < n ? 1 : -1);
    }
  }
}
