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

/** The phase of a current on a continuous rectangle, at one amplitude. */
public record PhaseOnlyCurrent(BasisCurrent free) implements Current {

  /**
   * The phase jumps wherever the free current passes through zero, so no order is exact. About so
   * many nodes, and at least {@link #FEWEST} across half a wavelength, give the bound to about 0.1
   * %.
   */
  private static final double NODES = 150_000;

  private static final int FEWEST = 4;

  @Override
  public Physics physics() {
    return free.physics();
  }

  @Override
  public int snapshots() {
    return free.snapshots();
  }

  /** Always the same, so that the echo and its estimator agree on what was sent. */
  @Override
  public Nodes nodesFor(List<Point> outline, double tolerance, String field) {
    GridSize cells = transmitter().halfWavelengthGrid();
    return Cells.subdivided(
        transmitter(), cells, Math.max(FEWEST, (int) Math.sqrt(NODES / cells.count())));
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
