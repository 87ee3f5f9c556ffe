package capa.current;

import capa.kernel.Combination;
import capa.kernel.Rows;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.physics.Cells;
import capa.physics.Physics;
import capa.quadrature.Nodes;
import capa.scenario.Anchor;
import capa.scenario.GridSize;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Weighted sums of a basis's functions. */
public final class BasisCurrent implements Current {
  private final Physics physics;
  private final List<Double> focus;
  private final List<Point> positions;
  private final List<Combination> conjugates = new ArrayList<>();

  /**
   * Currents that spend the power of their weights.
   *
   * @param focus the wavenumbers at which the functions are focused: one for each frequency, or one
   *     for a current that all frequencies share
   * @param weights for the Cartesian functions, with a row for each snapshot of each focus in turn
   */
  public BasisCurrent(
      Physics physics, List<Double> focus, List<Anchor> anchors, ComplexMatrix weights) {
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
            .times(Math.sqrt((double) focus.size() / physics.frequencyCount()));
    for (ComplexMatrix part : Stacks.split(kept, focus.size())) {
      Basis basis = new Basis(physics.tx(), focus.get(conjugates.size()), used);
      conjugates.add(new Combination(basis.sources(), basis.centredWeights(part).conjugate()));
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
    return physics.tx().nodesFor(points, wavenumbers(), tolerance, field);
  }

  private Interval wavenumbers() {
    if (focus.equals(physics.wavenumbers())) {
      return physics.finest();
    }
    DoubleSummaryStatistics all =
        Stream.concat(focus.stream(), physics.wavenumbers().stream())
            .mapToDouble(k -> k)
            .summaryStatistics();
    return new Interval(all.getMin(), all.getMax());
  }

  @Override
  public GridSize cellsNeeded() {
    return Cells.unaliased(physics.tx(), Collections.max(focus), positions);
  }

  @Override
  public Rows conjugates(int frequency) {
    return conjugates.get(focus.size() == 1 ? 0 : frequency);
  }
}
