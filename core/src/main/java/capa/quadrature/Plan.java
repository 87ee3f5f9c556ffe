package capa.quadrature;

import capa.scenario.GridSize;
import capa.scenario.Notice;
import java.util.List;

/**
 * What the geometry stage settles: the nodes or elements of each array. A list of elements is count
 * × 1, and a one-way link's transmitter is 0 × 0.
 */
public record Plan(GridSize tx, GridSize rx, List<Notice> warnings) {}
