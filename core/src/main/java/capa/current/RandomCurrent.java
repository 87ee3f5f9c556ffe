package capa.current;

import capa.kernel.Tile;
import capa.quadrature.Grid;
import capa.quadrature.Orders;
import capa.quadrature.Rule;
import capa.random.Draws;
import capa.scenario.GridSize;
import capa.scenario.Scenario;
import capa.scene.ArrayKind;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.List;

/**
 * Currents of even amplitude at the scene's power, with a seeded random phase in each
 * half-wavelength cell.
 */
public final class RandomCurrent implements Current {
  private static final long COST_PER_NODE = 100;

  /** Gauss-Legendre nodes across a cell, over which the phase turns by π at most: good to 1e-9. */
  private static final int CELL_ORDER = 6;

  private final Scene scene;
  private final long seed;
  private final int snapshots;
  private final GridSize cells;

  public RandomCurrent(Scenario scenario) {
    scene = scenario.scene();
    seed = scenario.seed();
    snapshots = scenario.snapshots();
    cells = Grid.halfWavelengths(scene, scene.tx());
  }

  public void requireWithinLimits() {
    int order = scene.array() == ArrayKind.DISCRETE ? 1 : CELL_ORDER;
    GridSize nodes =
        new GridSize((int) ((double) cells.nx() * order), (int) ((double) cells.ny() * order));
    Orders.requireWithinLimits(
        nodes,
        "design.method",
        "a random current needs several in each half-wavelength cell, so lower the frequency or shrink tx");
  }

  @Override
  public Grid nodesFor(List<Point> outline, double tolerance, String field) {
    if (scene.array() == ArrayKind.DISCRETE) {
      return Grid.cells(scene, scene.tx(), cells);
    }
    int order = tolerance < 1e-4 ? CELL_ORDER : CELL_ORDER / 2;
    return new Grid(
        Rule.gaussLegendre(scene.tx().x(), cells.nx(), order),
        Rule.gaussLegendre(scene.tx().y(), cells.ny(), order));
  }

  @Override
  public GridSize cellsNeeded() {
    return cells;
  }

  @Override
  public int count() {
    return snapshots;
  }

  @Override
  public int scratch() {
    return 0;
  }

  @Override
  public long costPerNode() {
    return COST_PER_NODE * snapshots;
  }

  @Override
  public void fill(Tile tile) {
    double wavelength = scene.wavelength();
    double area =
        scene.array() == ArrayKind.DISCRETE
            ? cells.count() * wavelength * wavelength / (4 * Math.PI)
            : scene.tx().area();
    double amplitude = Math.sqrt(scene.power() / (snapshots * area));
    for (int snapshot = 0; snapshot < snapshots; snapshot++) {
      long first = snapshot * cells.count();
      tile.evaluate(
          snapshot,
          (x, y) -> {
            long cell =
                cell(x, scene.tx().x(), cells.nx()) * cells.ny()
                    + cell(y, scene.tx().y(), cells.ny());
            return Draws.phaseAt(seed, first + cell).times(amplitude);
          });
    }
  }

  private static long cell(double coordinate, Interval side, int count) {
    return Math.min(count - 1, (long) ((coordinate - side.min()) / side.length() * count));
  }
}
