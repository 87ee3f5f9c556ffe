package capa.kernel;

import capa.matrix.ComplexMatrix;
import capa.quadrature.Grid;
import java.util.List;

/** Some functions on an aperture, which can fill the first rows of any tile. */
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
        return Sweep.RESPONSE_COST * sources.size();
      }

      @Override
      public void fill(Tile tile) {
        tile.respond(sources, 0);
      }
    };
  }

  /** The values at every node, each times the root of its weight. */
  default ComplexMatrix sample(Grid grid) {
    ComplexMatrix values = new ComplexMatrix(count(), grid.count());
    new Sweep(grid, count() + scratch(), costPerNode())
        .run(
            tile -> {
              fill(tile);
              tile.store(0, values);
            });
    return values;
  }
}
