package capa.current;

import capa.kernel.Combination;
import capa.kernel.Tile;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Cells;
import capa.quadrature.Grid;
import capa.quadrature.Orders;
import capa.scenario.Anchor;
import capa.scenario.GridSize;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Weighted sums of a basis's functions. */
public final class BasisCurrent implements Current {
  private final Basis basis;
  private final Combination conjugates;

  /** The weights have a row for each snapshot, and are for the Cartesian functions. */
  public BasisCurrent(Basis basis, ComplexMatrix weights) {
    // A design leaves out the anchors that others already span; they would only cost time.
    double[] energies = weights.columnEnergies();
    List<Anchor> used = new ArrayList<>();
    IntStream.Builder columns = IntStream.builder();
    int from = 0;
    for (Anchor anchor : basis.anchors()) {
      int to = from + anchor.kind().functionsPerTarget();
      if (from == 0 || Arrays.stream(energies, from, to).anyMatch(energy -> energy != 0)) {
        used.add(anchor);
        IntStream.range(from, to).forEach(columns);
      }
      from = to;
    }
    this.basis = new Basis(basis.scene(), used);
    ComplexMatrix kept =
        weights.select(IntStream.range(0, weights.rows()).toArray(), columns.build().toArray());
    conjugates = new Combination(this.basis.sources(), this.basis.centredWeights(kept).conjugate());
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
