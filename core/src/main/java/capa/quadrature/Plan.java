package capa.quadrature;

import capa.scenario.GridSize;
import capa.scenario.Notice;
import java.util.List;

/**
 * The result of the geometry stage: the number of nodes or elements of each array. A list of
 * elements counts as count × 1, and a one-way link's transmitter as 0 × 0.
 */
public record Plan(GridSize tx, GridSize rx, List<Notice> warnings) {}
