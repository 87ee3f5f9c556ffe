package capa.current;

import capa.kernel.Combination;
import capa.kernel.Tile;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Cells;
import capa.quadrature.Grid;
import capa.quadrature.Orders;
import capa.scenario.GridSize;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;

/** Weighted sums of a basis's functions. */
public final class BasisCurrent implements Current {
  private final Basis basis;
  private final Combination conjugates;

  /** The weights have a row for each snapshot, and are for the Cartesian functions. */
  public BasisCurrent(Basis basis, ComplexMatrix weights) {
    this.basis = basis;
    conjugates = new Combination(basis.sources(), basis.centredWeights(weights).conjugate());
  }

  @Override
  public Grid nodesFor(List<Point> outline, double tolerance, String field) {
    List<Point> points = new ArrayList<>(outline);
    points.addAll(basis.positions());
    return Orders.gridFor(basis.scene(), basis.scene().tx(), points, tolerance, field);
  }

  @Override
  public GridSize cellsNeeded() {
    return Cells.unaliased(basis.scene(), basis.scene().tx(), basis.positions());
  }

  @Override
  public int count() {
    return conjugates.count();
  }

  @Override
  public int scratch() {
    return conjugates.scratch();
  }

  @Override
  public long costPerNode() {
    return conjugates.costPerNode();
  }

  @Override
  public void fill(Tile tile) {
    conjugates.fill(tile);
  }
}
