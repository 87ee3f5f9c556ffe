package capa.current;

import capa.kernel.FilonGrid;
import capa.kernel.LinearCombination;
import capa.kernel.Rows;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.model.ArrayGeometry;
import capa.model.Basis;
import capa.model.Cells;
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

/** Weighted sums of a basis's functions. */
public final class BasisCurrent implements Current {
  /** Under Filon's rule, what each function adds to the cost of a point's response. */
  private static final double PAIR_COST = 0.7;

  /** The rule seldom saves more than this factor of the nodes, so a dearer one is not sized. */
  private static final double MAX_SAVED = 16;

  private final Physics physics;
  private final Physics focus;
  private final List<Point> positions;
  private final List<LinearCombination> conjugates = new ArrayList<>();

  /**
   * Currents that spend the power of their weights.
   *
   * @param focus the frequencies at which the functions are focused: one for each that is sent, or
   *     one for a current that all frequencies share
   * @param weights for the Cartesian functions, with a row for each snapshot of each focus in turn
   */
  public BasisCurrent(Physics physics, Physics focus, List<Anchor> anchors, ComplexMatrix weights) {
    this.physics = physics;
    this.focus = focus;
    // A design leaves out the anchors that others already span; they would only cost time.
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
    List<Point> points = new ArrayList<>(outline);
    points.addAll(positions);
    return physics.tx().nodesFor(points, physics.wavenumberSpanWith(focus), tolerance, field);
  }

  int anchorCount() {
    return positions.size();
  }

  /** For points that lie within an outline, by whichever rule is quicker there. */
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
        (long) (dearer() * rule.get().size().count()),
        f -> on(rule.get()).at(f, points, BasisKind.PHASE));
  }

  /** What arrives at the points for which these nodes were planned, by the quicker rule. */
  public Illumination onPlanned(
      GridSize planned, QuadratureOptions quadrature, List<Point> points) {
    return filonFor(
            planned, Stream.concat(positions.stream(), points.stream()).toList(), quadrature)
        .map(this::on)
        .orElseGet(() -> on(physics.tx().nodes(planned)));
  }

  private Optional<FilonGrid> filonFor(
      GridSize plain, List<Point> points, QuadratureOptions quadrature) {
    return physics.hasFrequenciesOf(focus) && dearer() < MAX_SAVED
        ? physics
            .tx()
            .filonFor(plain, dearer(), points, physics.highestWavenumber().max(), quadrature)
        : Optional.empty();
  }

  private double dearer() {
    return 1 + PAIR_COST * conjugates.get(0).weights().columns();
  }

  private Illumination on(FilonGrid rule) {
    return (frequency, points, kind) -> {
      LinearCombination current = conjugates.get(frequency);

      List<Source> sources = physics.transmitSources(frequency, points, kind);
      FilonGrid whole =
          rule.at(
              Stream.concat(current.sources().stream(), sources.stream())
                  .map(Source::position)
                  .toList());
      ComplexMatrix products =
          physics
              .filonProducts(frequency, whole, positions.size())
              .cross(current.sources(), sources, positions.size());
      ComplexMatrix arrived = current.weights().conjugate().times(products);
      return kind == BasisKind.DERIVATIVE ? physics.inReceiveFrames(arrived, points) : arrived;
    };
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
