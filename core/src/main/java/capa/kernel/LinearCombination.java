package capa.kernel;

import capa.matrix.ComplexMatrix;
import java.util.List;

/**
 * Linear combinations of the sources' rows. The weights have a row for each combination, and a
 * column for each row of the sources.
 */
public record LinearCombination(List<Source> sources, ComplexMatrix weights) implements Rows {
  @Override
  public int count() {
    return weights.rows();
  }

  @Override
  public int scratch() {
    return Frame.ROWS;
  }

  @Override
  public long costPerNode() {
    return NodePass.RESPONSE_COST * sources.size() + NodePass.PRODUCT_COST * weights.re().length;
  }

  @Override
  public void fill(Tile tile) {
    int sums = count();
    for (int sum = 0; sum < sums; sum++) {
      tile.clear(sum);
    }
    int column = 0;
    for (Source source : sources) {
      int end = tile.fillResponse(source, sums);
      for (int row = sums; row < end; row++, column++) {
        for (int sum = 0; sum < sums; sum++) {
          tile.addScaled(row, weights.get(sum, column), sum);
        }
      }
    }
  }
}
