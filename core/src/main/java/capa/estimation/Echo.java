package capa.estimation;

import capa.matrix.ComplexMatrix;
import capa.scenario.GridSize;

/**
 * The received field at the centres of a uniform grid of cells that covers the receive aperture.
 *
 * @param samples one row a snapshot; cell (i, j) is column i · ny + j, with x and y ascending
 */
public record Echo(GridSize grid, ComplexMatrix samples) {}
