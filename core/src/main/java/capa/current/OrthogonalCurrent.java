package capa.current;

import capa.kernel.Rows;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.model.Physics;
import capa.quadrature.Nodes;
import capa.scenario.GridSize;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.List;

/**
 * The plain MIMO radar with orthogonal waveforms. Each element sends alone, in a snapshot of its
 * own, with an equal share of the power.
 */
public record OrthogonalCurrent(Physics physics) implements Current {

  @Override
  public int snapshots() {
    return physics.tx().elements().count();
  }

  @Override
  public boolean isOrthogonal() {
    return true;
  }

  @Override
  public Nodes nodesFor(List<Point> outline, double tolerance, String field) {
    return physics.tx().elements();
  }

  @Override
  public GridSize cellsNeeded() {
    return physics.tx().halfWavelengthGrid();
  }

  @Override
  public Rows conjugates(int frequency) {
    Complex on = new Complex(amplitude() / physics.tx().elements().uniformRootWeight(), 0);
    Complex off = new Complex(0, 0);
    return Rows.of(snapshots(), snapshot -> (node, x, y) -> node == snapshot ? on : off);
  }

  /**
   * Only one element sends in each snapshot, so each integral has a single term and needs no sum.
   */
  @Override
  public ComplexMatrix innerProducts(Nodes nodes, int frequency, List<Source> sources) {
    List<ComplexMatrix> rows =
        sources.stream().map(source -> Rows.of(List.of(source)).sample(nodes)).toList();
    return Stacks.of(rows).transpose().times(amplitude());
  }

  @Override
  public double amplitude() {
    return Math.sqrt(physics.power() / physics.frequencyCount() / snapshots());
  }
}
