package capa.estimation;

import capa.matrix.ComplexMatrix;
import capa.scenario.GridSize;

/**
 * What a receiver heard: the field at the centres of a uniform grid of cells that covers a
 * rectangle, or each element's value.
 *
 * @param grid the cells; for other shapes than a rectangle, elements × 1
 * @param samples a row for each snapshot of each frequency in turn, or with a timing for each
 *     snapshot of each pulse of each frequency; cell (i, j) is column i · ny + j, with x and y
 *     ascending
 * @param phaseStated whether the phase is known to be exp(−jkd), and not only assumed to be
 */
public record Echo(GridSize grid, ComplexMatrix samples, boolean phaseStated) {
  /** An echo whose phase is only assumed to be exp(−jkd). */
  public Echo(GridSize grid, ComplexMatrix samples) {
    this(grid, samples, false);
  }
}
