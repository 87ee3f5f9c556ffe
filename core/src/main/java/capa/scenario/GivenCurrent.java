package capa.scenario;

import capa.matrix.ComplexMatrix;

/**
 * A user's own current, laid out as {@code Capa.current} gives one. Each frequency's is scaled to
 * its share of the power.
 *
 * @param grid the cells that cover a rectangle; for other shapes, elements × 1
 * @param samples a row for each snapshot of each frequency in turn
 */
public record GivenCurrent(GridSize grid, ComplexMatrix samples) {}
