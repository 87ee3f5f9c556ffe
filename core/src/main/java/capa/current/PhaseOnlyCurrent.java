package capa.current;

import capa.kernel.NodePass;
import capa.kernel.Rows;
import capa.kernel.Tile;
import capa.model.Cells;
import capa.model.Physics;
import capa.quadrature.Nodes;
import capa.scenario.GridSize;
import capa.scene.Point;
import java.util.List;

/**
 * A current of constant amplitude on a continuous rectangle, whose phase is that of a current of
 * free amplitude.
 */
public record PhaseOnlyCurrent(BasisCurrent free) implements Current {

  /**
   * The phase jumps wherever the free current passes through zero, so no quadrature order is exact.
   * About this many nodes, and at least {@link #MIN_CELL_ORDER} across half a wavelength, give the
   * bound to about 0.1 %.
   */
  private static final double NODES = 150_000;

  private static final int MIN_CELL_ORDER = 4;

  @Override
  public Physics physics() {
    return free.physics();
  }

  @Override
  public int snapshots() {
    return free.snapshots();
  }

  /**
   * The nodes are the same for every call, so that the simulated echo and its estimator agree on
   * what was sent.
   */
  @Override
  public Nodes nodesFor(List<Point> outline, double tolerance, String field) {
    GridSize cells = transmitter().halfWavelengthGrid();
    return Cells.subdivided(
        transmitter(), cells, Math.max(MIN_CELL_ORDER, (int) Math.sqrt(NODES / cells.count())));
  }

  @Override
  public GridSize cellsNeeded() {
    return free.cellsNeeded();
  }

  @Override
  public Rows conjugates(int frequency) {
    Rows rows = free.conjugates(frequency);
    double amplitude = CellCurrent.amplitude(physics(), snapshots());
    return new Rows() {
      @Override
      public int count() {
        return rows.count();
      }

      @Override
      public int scratch() {
        return rows.scratch();
      }

      @Override
      public long costPerNode() {
        return rows.costPerNode() + NodePass.RESPONSE_COST * count();
      }

      @Override
      public void fill(Tile tile) {
        rows.fill(tile);
        for (int row = 0; row < count(); row++) {
          tile.setAmplitude(row, amplitude);
        }
      }
    };
  }
}
