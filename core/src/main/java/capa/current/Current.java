package capa.current;

import capa.kernel.Rows;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Grid;
import capa.scenario.Anchor;
import capa.scenario.GridSize;
import capa.scenario.Scenario;
import capa.scene.Point;
import java.util.List;

/** The transmit currents, one a snapshot. As {@link Rows} they are the conjugates of J. */
public interface Current extends Rows {
  /** Nodes that integrate these currents against the responses of points within this outline. */
  Grid nodesFor(List<Point> outline, double tolerance, String field);

  /** The fewest cells that show the currents without aliasing. */
  GridSize cellsNeeded();

  /**
   * The currents of a design's anchors and weights; with no anchors, the scenario's random ones.
   */
  static Current of(Scenario scenario, List<Anchor> anchors, ComplexMatrix weights) {
    return anchors.isEmpty()
        ? new RandomCurrent(scenario)
        : new BasisCurrent(new Basis(scenario.scene(), anchors), weights);
  }
}
