package capa.design;

import capa.kernel.Rows;
import capa.manifold.Circles;
import capa.manifold.Packing;
import capa.matrix.ComplexMatrix;
import capa.matrix.Hermitian;
import capa.matrix.Whitening;
import capa.model.ArrayGeometry;
import capa.model.Basis;
import capa.model.Cells;
import capa.quadrature.Grid;
import capa.quadrature.Nodes;
import capa.scenario.GridSize;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Complex;
import java.util.Arrays;

/**
 * The phase shifters of a transmitter: its elements, its half-wavelength cells, or the nodes of a
 * continuous rectangle. Their values x carry the root of their weight, and have the whitened
 * coordinates x · projection.
 *
 * @param radii the magnitude of each value when all snapshots together have unit power
 */
@SuppressWarnings("ArrayRecordComponent")
record PhaseShifters(ComplexMatrix projection, ComplexMatrix adjoint, double[] radii) {

  /** Keeps the projection and its adjoint within about 250 MB. */
  private static final long MAX_ENTRIES = 8_000_000;

  /**
   * The Gauss-Legendre order within a cell. It is good to 1e-5, which is enough to guide a design.
   */
  private static final int CELL_ORDER = 4;

  /**
   * Forcing a constant amplitude creates harmonics of the beats between the beams. So such a
   * current needs this many times the nodes, and a few more.
   */
  private static final int OVERSAMPLING = 2;

  private static final int FURTHER_NODES = 16;
  private static final double TOLERANCE = 1e-6;

  static PhaseShifters of(Basis basis, ComplexMatrix whitener, int snapshots, boolean inCells) {
    ArrayGeometry tx = basis.tx();
    GridSize size = tx.isDiscrete() || inCells ? tx.halfWavelengthGrid() : nodes(basis);
    if (size.count() * Math.max(whitener.rows(), snapshots) > MAX_ENTRIES) {
      throw new RejectedException(
          Notice.of(
              "too-large",
              "design.amplitude",
              "has %d phases to set for %d basis functions, but the limit on their product is %d; shrink tx, or design for fewer or more certain targets",
              size.count(),
              whitener.rows(),
              MAX_ENTRIES));
    }
    Rows functions = Rows.of(basis.sources());
    boolean integrated = inCells && !tx.isDiscrete();
    Nodes nodes = integrated ? tx.cells(size) : tx.nodes(size);
    ComplexMatrix projection =
        (integrated ? overCells(tx, functions, size) : functions.sample(nodes))
            .transpose()
            .times(whitener.conjugate());
    double[] radii =
        Rows.of(1, row -> (node, x, y) -> new Complex(1 / Math.sqrt(snapshots * tx.area()), 0))
            .sample(nodes)
            .re();
    return new PhaseShifters(projection, projection.adjoint(), radii);
  }

  private static GridSize nodes(Basis basis) {
    GridSize smooth = basis.sizeFor(TOLERANCE);
    return new GridSize(
        OVERSAMPLING * smooth.nx() + FURTHER_NODES, OVERSAMPLING * smooth.ny() + FURTHER_NODES);
  }

  /**
   * The integral of each function over each cell, divided by the root of the cell's area. It goes a
   * strip at a time, to save memory.
   */
  private static ComplexMatrix overCells(ArrayGeometry tx, Rows functions, GridSize cells) {
    Grid all = Cells.subdivided(tx, cells, CELL_ORDER);
    double scale = Math.sqrt(cells.count() / tx.area());
    ComplexMatrix sums = new ComplexMatrix(functions.count(), (int) cells.count());
    for (int i = 0; i < cells.nx(); i++) {
      Grid strip = new Grid(all.x().slice(i * CELL_ORDER, CELL_ORDER), all.y());
      ComplexMatrix values = functions.sample(strip);
      for (int node = 0; node < strip.count(); node++) {
        int j = node % all.y().size();
        double weight =
            scale * strip.x().rootWeights()[node / all.y().size()] * all.y().rootWeights()[j];
        for (int row = 0; row < sums.rows(); row++) {
          int cell = row * sums.columns() + i * cells.ny() + j / CELL_ORDER;
          sums.re()[cell] += weight * values.re()[row * strip.count() + node];
          sums.im()[cell] += weight * values.im()[row * strip.count() + node];
        }
      }
    }
    return sums;
  }

  int count() {
    return radii.length;
  }

  /** The values of constant amplitude that have the phase of the current with these coordinates. */
  ComplexMatrix phaseOf(ComplexMatrix coordinates) {
    double[] point = Packing.pack(coordinates.times(adjoint));
    new Circles(radii).retract(point);
    return Packing.unpack(point, coordinates.rows());
  }

  /**
   * An upper bound on tr(A W) over all currents of constant amplitude, by weak duality. Any
   * positive diagonal matrix D over the phase shifters with t D ⪰ A proves the bound t tr(D W). The
   * D that comes from the gradient at these values gives the best bound if they are optimal.
   */
  double dualBound(ComplexMatrix gradientMatrix, ComplexMatrix values) {
    double[] gradientEnergies =
        values.times(projection).times(gradientMatrix.transpose()).times(adjoint).columnEnergies();
    double[] powers = values.columnEnergies();
    double least = 1e-3 * Math.sqrt(Arrays.stream(gradientEnergies).sum());
    ComplexMatrix scaled = projection.conjugate();
    double spent = 0;
    for (int shifter = 0; shifter < count(); shifter++) {
      double dual = Math.max(least, Math.sqrt(gradientEnergies[shifter] / powers[shifter]));
      spent += dual * powers[shifter];
      scaled.setBlock(
          shifter, 0, scaled.block(shifter, 1, 0, scaled.columns()).times(1 / Math.sqrt(dual)));
    }
    ComplexMatrix factor = Whitening.factor(scaled.adjoint().times(scaled), 1e-15);
    return spent
        * Hermitian.largestEigenvalue(factor.times(gradientMatrix).times(factor.adjoint()));
  }
}
