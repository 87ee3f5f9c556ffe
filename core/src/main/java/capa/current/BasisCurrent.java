package capa.current;

import capa.kernel.FilonGrid;
import capa.kernel.InnerProducts;
import capa.kernel.LinearCombination;
import capa.kernel.Rows;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.model.ArrayGeometry;
import capa.model.Basis;
import capa.model.Cells;
import capa.model.Illumination;
import capa.model.Physics;
import capa.quadrature.Nodes;
import capa.quadrature.Orders;
import capa.scenario.Anchor;
import capa.scenario.BasisKind;
import capa.scenario.GridSize;
import capa.scenario.QuadratureOptions;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Currents that are weighted sums of the functions of a {@link Basis}. */
public final class BasisCurrent implements Current {
  /**
   * The cost that each basis function adds to one point's response under Filon's rule, relative to
   * a plain node.
   */
  private static final double PAIR_COST = 0.7;

  /**
   * Filon's rule seldom cuts the nodes by more than this factor, so it is not considered if it
   * costs more.
   */
  private static final double MAX_RELATIVE_COST = 16;

  private final Physics physics;
  private final Physics focus;
  private final List<Point> positions;
  private final List<LinearCombination> conjugates = new ArrayList<>();
  private final SampledCurrents sampled = new SampledCurrents();

  /**
   * Makes the currents for these weights, at the power that the weights imply.
   *
   * @param focus the frequencies at which the functions are focused: one for each that is sent, or
   *     one for a current that all frequencies share
   * @param weights for the Cartesian functions, with a row for each snapshot of each focus in turn
   */
  public BasisCurrent(Physics physics, Physics focus, List<Anchor> anchors, ComplexMatrix weights) {
    this.physics = physics;
    this.focus = focus;
    // A design gives zero weight to anchors that the others already span. They are dropped here to
    // save time.
    double[] energies = weights.columnEnergies();
    List<Anchor> used = new ArrayList<>();
    IntStream.Builder columns = IntStream.builder();
    int from = 0;
    for (Anchor anchor : anchors) {
      int to = from + anchor.kind().functionsPerTarget();
      if (from == 0 || Arrays.stream(energies, from, to).anyMatch(energy -> energy != 0)) {
        used.add(anchor);
        IntStream.range(from, to).forEach(columns);
      }
      from = to;
    }
    positions = used.stream().map(Anchor::position).toList();
    ComplexMatrix kept =
        weights
            .select(IntStream.range(0, weights.rows()).toArray(), columns.build().toArray())
            .times(Math.sqrt((double) focus.frequencyCount() / physics.frequencyCount()));
    for (ComplexMatrix part : Stacks.split(kept, focus.frequencyCount())) {
      Basis basis = Basis.of(focus, conjugates.size(), used);
      conjugates.add(
          new LinearCombination(basis.sources(), basis.centredWeights(part).conjugate()));
    }
  }

  @Override
  public Physics physics() {
    return physics;
  }

  @Override
  public int snapshots() {
    return conjugates.get(0).count();
  }

  @Override
  public Nodes nodesFor(List<Point> outline, double tolerance, String field) {
    return physics.tx().nodes(gridFor(outline, tolerance, field));
  }

  private GridSize gridFor(List<Point> outline, double tolerance, String field) {
    List<Point> points = new ArrayList<>(outline);
    points.addAll(positions);
    GridSize grid = physics.tx().sizeFor(points, physics.wavenumberSpanWith(focus), tolerance);
    if (physics.tx().isRectangle()) {
      Orders.requireWithinLimits(grid, field, "reduce it");
    }
    return grid;
  }

  @Override
  public Illumination within(List<Point> outline, double tolerance, String field) {
    GridSize grid = gridFor(outline, tolerance, field);
    Nodes nodes = physics.tx().nodes(grid);
    return from(
        (f, sources) ->
            InnerProducts.cross(nodes, sampled.of(conjugates(f), grid, nodes, f), sources));
  }

  int anchorCount() {
    return positions.size();
  }

  /**
   * A patch of points within an outline, integrated by Gauss-Legendre's rule or by Filon's,
   * whichever is quicker.
   */
  Patch patch(List<Point> points, List<Point> outline, double tolerance, String field) {
    ArrayGeometry tx = physics.tx();
    List<Point> extremes = Stream.concat(positions.stream(), outline.stream()).toList();
    GridSize plain = tx.sizeFor(extremes, physics.wavenumberSpanWith(focus), tolerance);
    Optional<FilonGrid> rule = filonFor(plain, extremes, new QuadratureOptions(tolerance, null));
    if (rule.isEmpty()) {
      Orders.requireWithinLimits(plain, field, "reduce it");
      return Patch.on(this, tx.nodes(plain), points);
    }
    return new Patch(
        points.size(),
        (long) (relativeCost() * rule.get().size().count()),
        f -> on(rule.get()).at(f, points, BasisKind.PHASE));
  }

  /**
   * The illumination of the points for which these nodes were planned, by Filon's rule if that is
   * quicker.
   */
  public Illumination onPlanned(
      GridSize planned, QuadratureOptions quadrature, List<Point> points) {
    return filonFor(
            planned, Stream.concat(positions.stream(), points.stream()).toList(), quadrature)
        .map(this::on)
        .orElseGet(() -> on(physics.tx().nodes(planned)));
  }

  private Optional<FilonGrid> filonFor(
      GridSize plain, List<Point> points, QuadratureOptions quadrature) {
    return physics.hasFrequenciesOf(focus) && relativeCost() < MAX_RELATIVE_COST
        ? physics
            .tx()
            .filonFor(plain, relativeCost(), points, physics.highestWavenumber().max(), quadrature)
        : Optional.empty();
  }

  private double relativeCost() {
    return 1 + PAIR_COST * conjugates.get(0).weights().columns();
  }

  private Illumination on(FilonGrid rule) {
    return from(
        (frequency, sources) -> {
          LinearCombination current = conjugates.get(frequency);
          FilonGrid whole =
              rule.at(
                  Stream.concat(current.sources().stream(), sources.stream())
                      .map(Source::position)
                      .toList());
          ComplexMatrix products =
              physics
                  .filonProducts(frequency, whole, positions.size())
                  .cross(current.sources(), sources, positions.size());
          return current.weights().conjugate().times(products);
        });
  }

  @Override
  public GridSize cellsNeeded() {
    return Cells.nyquistGrid(physics.tx(), focus.highestWavenumber().max(), positions);
  }

  @Override
  public Rows conjugates(int frequency) {
    return conjugates.get(focus.frequencyCount() == 1 ? 0 : frequency);
  }
}
