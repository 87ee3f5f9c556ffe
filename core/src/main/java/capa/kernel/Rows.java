package capa.kernel;

import capa.matrix.ComplexMatrix;
import capa.quadrature.Nodes;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Some complex functions on an aperture, which can write their values into the first rows of any
 * tile.
 */
public interface Rows {
  int count();

  /** How many further rows {@link #fill} may overwrite. */
  int scratch();

  long costPerNode();

  void fill(Tile tile);

  /** The sources' own rows. */
  static Rows of(List<Source> sources) {
    int rows = Source.rows(sources);
    return new Rows() {
      @Override
      public int count() {
        return rows;
      }

      @Override
      public int scratch() {
        return 0;
      }

      @Override
      public long costPerNode() {
        return NodePass.RESPONSE_COST * sources.size();
      }

      @Override
      public void fill(Tile tile) {
        tile.fillResponse(sources, 0);
      }
    };
  }

  /** Functions that are evaluated node by node. */
  static Rows of(int count, IntFunction<Tile.Field> functions) {
    return new Rows() {
      @Override
      public int count() {
        return count;
      }

      @Override
      public int scratch() {
        return 0;
      }

      @Override
      public long costPerNode() {
        return 2 * NodePass.RESPONSE_COST * count;
      }

      @Override
      public void fill(Tile tile) {
        for (int row = 0; row < count; row++) {
          tile.evaluate(row, functions.apply(row));
        }
      }
    };
  }

  /** Functions that have been {@linkplain #sample sampled} on the nodes of the pass. */
  static Rows of(ComplexMatrix samples) {
    return new Rows() {
      @Override
      public int count() {
        return samples.rows();
      }

      @Override
      public int scratch() {
        return 0;
      }

      @Override
      public long costPerNode() {
        return NodePass.PRODUCT_COST * samples.rows();
      }

      @Override
      public void fill(Tile tile) {
        tile.load(samples, 0);
      }
    };
  }

  /** The values at every node, each times the root of its weight. */
  default ComplexMatrix sample(Nodes nodes) {
    ComplexMatrix values = new ComplexMatrix(count(), nodes.count());
    new NodePass(nodes, count() + scratch(), costPerNode())
        .run(
            tile -> {
              fill(tile);
              tile.store(0, values);
            });
    return values;
  }
}
