package capa.kernel;

import capa.matrix.ComplexMatrix;
import capa.quadrature.Nodes;
import java.util.ArrayList;
import java.util.List;

/** Inner products of steering vectors and their derivatives, as integrals over an array. */
public final class InnerProducts {
  /** The rows of this many sources fit in the first-level cache together. */
  private static final int BATCH = 2;

  private InnerProducts() {}

  /** The Hermitian matrix of ∫ conj(row i) · row j. */
  public static ComplexMatrix gram(Nodes nodes, List<Source> sources) {
    return grams(nodes, List.of(sources)).get(0);
  }

  /** The Gram matrix of each of several sets of sources, all of one size, in one pass. */
  public static List<ComplexMatrix> grams(Nodes nodes, List<List<Source>> sets) {
    int rows = Source.rows(sets.get(0));
    long cost =
        sets.size()
            * (NodePass.RESPONSE_COST * sets.get(0).size()
                + NodePass.PRODUCT_COST * rows * rows / 2);
    List<ComplexMatrix> grams =
        new NodePass(nodes, rows, cost)
            .sum(
                () -> zeros(sets.size(), rows, rows),
                (tile, sums) -> {
                  for (int i = 0; i < sets.size(); i++) {
                    tile.fillResponse(sets.get(i), 0);
                    tile.addGram(0, sums.get(i));
                  }
                });
    grams.forEach(ComplexMatrix::mirrorUpperTriangle);
    return grams;
  }

  /** ∫ conj(row i of {@code left}) · (row j of the sources), for any number of sources. */
  public static ComplexMatrix cross(Nodes nodes, Rows left, List<Source> sources) {
    List<List<Source>> batches = new ArrayList<>();
    for (int i = 0; i < sources.size(); i += BATCH) {
      batches.add(sources.subList(i, Math.min(sources.size(), i + BATCH)));
    }
    int first = left.count() + left.scratch();
    int columns = Source.rows(sources);
    long cost =
        left.costPerNode()
            + NodePass.RESPONSE_COST * sources.size()
            + NodePass.PRODUCT_COST * columns * left.count();
    List<ComplexMatrix> blocks =
        new NodePass(nodes, first + Math.min(columns, BATCH * Frame.ROWS), cost)
            .sum(
                () ->
                    batches.stream()
                        .map(batch -> new ComplexMatrix(left.count(), Source.rows(batch)))
                        .toList(),
                (tile, sums) -> {
                  left.fill(tile);
                  for (int i = 0; i < batches.size(); i++) {
                    tile.fillResponse(batches.get(i), first);
                    tile.addProducts(0, first, sums.get(i));
                  }
                });
    ComplexMatrix all = new ComplexMatrix(left.count(), columns);
    int column = 0;
    for (ComplexMatrix block : blocks) {
      all.setBlock(0, column, block);
      column += block.columns();
    }
    return all;
  }

  public static List<ComplexMatrix> zeros(int count, int rows, int columns) {
    List<ComplexMatrix> zeros = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      zeros.add(new ComplexMatrix(rows, columns));
    }
    return zeros;
  }
}
