package capa.design;

import capa.kernel.Rows;
import capa.manifold.Circles;
import capa.manifold.Packing;
import capa.matrix.ComplexMatrix;
import capa.matrix.Symmetric;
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
 * The places on a transmitter whose phases can be set: its elements, half-wavelength cells, or the
 * nodes of a continuous rectangle. Values x there, which carry the root of their weight, have the
 * whitened coordinates x · projection.
 *
 * @param radii the magnitude of each place's value when all snapshots together have unit power
 */
@SuppressWarnings("ArrayRecordComponent")
record Controls(ComplexMatrix projection, ComplexMatrix adjoint, double[] radii) {

  /** Keeps the projection and its adjoint within about 250 MB. */
  private static final long MAX_ENTRIES = 8_000_000;

  /** Gauss-Legendre nodes across a cell: good to 1e-5, and the design only has to be steered. */
  private static final int CELL_ORDER = 4;

  /**
   * A current of one amplitude has harmonics of its beams' beats, so it needs this many times the
   * nodes, and some.
   */
  private static final int OVERSAMPLING = 2;

  private static final int FURTHER_NODES = 16;
  private static final double TOLERANCE = 1e-6;

  static Controls of(Basis basis, ComplexMatrix whitener, int snapshots, boolean inCells) {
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
    return new Controls(projection, projection.adjoint(), radii);
  }

  private static GridSize nodes(Basis basis) {
    GridSize smooth = basis.sizeFor(TOLERANCE);
    return new GridSize(
        OVERSAMPLING * smooth.nx() + FURTHER_NODES, OVERSAMPLING * smooth.ny() + FURTHER_NODES);
  }

  /**
   * Each function's integral over each cell, over the root of the cell's area; a strip at a time,
   * to spare memory.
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

  /** The values of one amplitude with the phase of the current that has these coordinates. */
  ComplexMatrix phaseOf(ComplexMatrix coordinates) {
    double[] point = Packing.pack(coordinates.times(adjoint));
    new Circles(radii).retract(point);
    return Packing.unpack(point, coordinates.rows());
  }

  /**
   * The most that tr(A W) can be at one amplitude. Any positive diagonal D with t D ⪰ A, over the
   * places, proves t tr(D W); and the one from the gradient at these values is the best there is if
   * they are optimal.
   */
  double most(ComplexMatrix slope, ComplexMatrix values) {
    double[] pulls =
        values.times(projection).times(slope.transpose()).times(adjoint).columnEnergies();
    double[] powers = values.columnEnergies();
    double least = 1e-3 * Math.sqrt(Arrays.stream(pulls).sum());
    ComplexMatrix scaled = projection.conjugate();
    double spent = 0;
    for (int place = 0; place < count(); place++) {
      double price = Math.max(least, Math.sqrt(pulls[place] / powers[place]));
      spent += price * powers[place];
      scaled.setBlock(
          place, 0, scaled.block(place, 1, 0, scaled.columns()).times(1 / Math.sqrt(price)));
    }
    ComplexMatrix factor = Whitening.factor(scaled.adjoint().times(scaled), 1e-15);
    return spent * Symmetric.largestEigenvalue(factor.times(slope).times(factor.adjoint()));
  }
}
