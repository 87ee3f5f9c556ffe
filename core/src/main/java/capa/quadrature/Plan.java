package capa.quadrature;

import capa.scenario.GridSize;
import capa.scenario.Notice;
import java.util.List;

/** What the geometry stage settles: the nodes (or a discrete array's elements) on each aperture. */
public record Plan(GridSize tx, GridSize rx, List<Notice> warnings) {}
