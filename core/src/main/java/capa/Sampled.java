package capa;

import capa.matrix.ComplexMatrix;
import capa.quadrature.Grid;
import capa.scenario.GridSize;
import capa.scenario.Notice;
import java.util.List;

/**
 * A current or an echo at the centres of a uniform grid of cells that covers its aperture.
 *
 * @param samples one row a snapshot; cell (i, j) is column i · ny + j, with x and y ascending
 */
public record Sampled(GridSize grid, ComplexMatrix samples, List<Notice> warnings) {
  /** From values that carry the root of their cells' weight. */
  static Sampled of(Grid cells, ComplexMatrix weighted, GridSize needed, String what) {
    GridSize size = cells.size();
    List<Notice> warnings =
        size.nx() >= needed.nx() && size.ny() >= needed.ny()
            ? List.of()
            : List.of(
                Notice.of(
                    "coarse-grid",
                    "grid",
                    "%d × %d cells are too coarse for the %s, whose phase then turns by more than π between cells; it needs %d × %d",
                    size.nx(),
                    size.ny(),
                    what,
                    needed.nx(),
                    needed.ny()));
    return new Sampled(size, weighted.times(1 / cells.uniformRootWeight()), warnings);
  }
}
