package capa.kernel;

import capa.matrix.ComplexMatrix;
import capa.quadrature.Grid;
import java.util.ArrayList;
import java.util.List;

/** Integrals of products of sources' rows. */
public final class Products {
  private Products() {}

  /** The Hermitian matrix of ∫ conj(row i) · row j. */
  public static ComplexMatrix gram(Grid grid, List<Source> sources) {
    return grams(grid, List.of(sources)).get(0);
  }

  /** The Gram matrix of each of several sets of sources, all of one size, in one pass. */
  public static List<ComplexMatrix> grams(Grid grid, List<List<Source>> sets) {
    int rows = Source.rows(sets.get(0));
    long cost =
        sets.size()
            * (Sweep.RESPONSE_COST * sets.get(0).size() + Sweep.PRODUCT_COST * rows * rows / 2);
    List<ComplexMatrix> grams =
        new Sweep(grid, rows, cost)
            .sum(
                () -> zeros(sets.size(), rows, rows),
                (tile, sums) -> {
                  for (int i = 0; i < sets.size(); i++) {
                    tile.respond(sets.get(i), 0);
                    tile.addGram(0, sums.get(i));
                  }
                });
    grams.forEach(ComplexMatrix::mirrorUpperTriangle);
    return grams;
  }

  /**
   * ∫ conj(row i of {@code left}) · (row j of the sources), for sources of one kind and of any
   * number.
   */
  public static ComplexMatrix cross(Grid grid, Rows left, List<Source> sources) {
    int each = sources.get(0).kind().functionsPerTarget();
    int batch = Math.min(sources.size(), 2 * Frame.ROWS / each);
    int batches = (sources.size() + batch - 1) / batch;
    int first = left.count() + left.scratch();
    long cost =
        left.costPerNode()
            + sources.size() * (Sweep.RESPONSE_COST + Sweep.PRODUCT_COST * each * left.count());
    List<ComplexMatrix> blocks =
        new Sweep(grid, first + batch * each, cost)
            .sum(
                () -> zeros(batches, left.count(), batch * each),
                (tile, sums) -> {
                  left.fill(tile);
                  for (int i = 0; i < batches; i++) {
                    tile.respond(
                        sources.subList(i * batch, Math.min(sources.size(), (i + 1) * batch)),
                        first);
                    tile.addProducts(0, first, sums.get(i));
                  }
                });
    ComplexMatrix all = new ComplexMatrix(left.count(), batches * batch * each);
    for (int i = 0; i < batches; i++) {
      all.setBlock(0, i * batch * each, blocks.get(i));
    }
    return all.block(0, left.count(), 0, sources.size() * each);
  }

  public static List<ComplexMatrix> zeros(int count, int rows, int columns) {
    List<ComplexMatrix> zeros = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      zeros.add(new ComplexMatrix(rows, columns));
    }
    return zeros;
  }
}
