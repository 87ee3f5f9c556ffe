package capa.current;

import capa.kernel.Rows;
import capa.physics.Antenna;
import capa.physics.Physics;
import capa.quadrature.Grid;
import capa.quadrature.Nodes;
import capa.quadrature.Orders;
import capa.quadrature.Rule;
import capa.random.Draws;
import capa.scenario.GridSize;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.List;

/**
 * Currents of even amplitude, with a seeded random phase at each element or in each half-wavelength
 * cell. Every frequency gets the same.
 */
public record RandomCurrent(Physics physics, long seed, int snapshots) implements Current {

  /** Gauss-Legendre nodes across a cell, over which the phase turns by π at most: good to 1e-9. */
  private static final int CELL_ORDER = 6;

  public void requireWithinLimits() {
    if (physics.tx().isRectangle()) {
      double order = physics.tx().isDiscrete() ? 1 : order(0);
      GridSize cells = cellsNeeded();
      Orders.requireWithinLimits(
          new GridSize((int) (cells.nx() * order), (int) (cells.ny() * order)),
          "design.method",
          "a random current needs several in each half-wavelength cell, so lower the frequency or shrink tx");
    }
  }

  @Override
  public Nodes nodesFor(List<Point> outline, double tolerance, String field) {
    Antenna tx = physics.tx();
    if (tx.isDiscrete()) {
      return tx.elements();
    }
    GridSize cells = cellsNeeded();
    return new Grid(
        Rule.gaussLegendre(tx.aperture().x(), cells.nx(), order(tolerance)),
        Rule.gaussLegendre(tx.aperture().y(), cells.ny(), order(tolerance)));
  }

  /** Above the carrier the phase turns further across a cell. */
  private int order(double tolerance) {
    double turns = physics.finest().max() * physics.tx().wavelength() / (2 * Math.PI);
    return (int) Math.round((tolerance < 1e-4 ? CELL_ORDER : CELL_ORDER / 2) * Math.max(1, turns));
  }

  @Override
  public GridSize cellsNeeded() {
    return physics.tx().halfWavelengths();
  }

  @Override
  public Rows conjugates(int frequency) {
    Antenna tx = physics.tx();
    GridSize cells = cellsNeeded();
    Interval width = tx.aperture().x();
    Interval height = tx.aperture().y();
    double amplitude =
        Math.sqrt(physics.power() / physics.frequencyCount() / (snapshots * tx.area()));
    return Rows.of(
        snapshots,
        snapshot ->
            (node, x, y) -> {
              long cell =
                  tx.isDiscrete()
                      ? node
                      : cell(x, width, cells.nx()) * cells.ny() + cell(y, height, cells.ny());
              return Draws.phaseAt(seed, snapshot * cells.count() + cell).times(amplitude);
            });
  }

  private static long cell(double coordinate, Interval side, int count) {
    return Math.min(count - 1, (long) ((coordinate - side.min()) / side.length() * count));
  }
}
