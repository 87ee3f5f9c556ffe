package capa.estimation;

import capa.matrix.ComplexMatrix;
import capa.scenario.GridSize;

/**
 * What a receiver heard: the field at the centres of a uniform grid of cells that covers a
 * rectangle, or each element's value.
 *
 * @param grid the cells; for other shapes than a rectangle, elements × 1
 * @param samples a row for each snapshot of each frequency in turn; cell (i, j) is column i · ny +
 *     j, with x and y ascending
 */
public record Echo(GridSize grid, ComplexMatrix samples) {}
