package capa.design;

import capa.current.Basis;
import capa.kernel.Combination;
import capa.kernel.Products;
import capa.kernel.Rows;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.quadrature.Grid;
import capa.quadrature.Orders;
import capa.scenario.Anchor;
import capa.scenario.Scenario;
import capa.scenario.WarmStart;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Carries an earlier design over to targets that have moved. */
final class WarmStarts {
  private static final double TOLERANCE = 1e-4;

  private WarmStarts() {}

  /**
   * The whitened coordinates nearest to the scenario's warm start, after each of its beams has been
   * moved with its target. Empty if there is none, or if it does not cover every target of the
   * basis.
   */
  static Optional<double[]> coordinates(Scenario scenario, Basis basis, Whitening whitening) {
    WarmStart start = scenario.design().warmStart();
    if (start == null) {
      return Optional.empty();
    }
    Scene scene = scenario.scene();
    Basis earlier = new Basis(scene, start.anchors());
    ComplexMatrix weights =
        earlier.centredWeights(ComplexMatrix.ofRows(scenario.snapshots(), start.weights()));
    Set<Integer> targets = basis.anchors().stream().map(Anchor::target).collect(Collectors.toSet());
    Map<Integer, Point> shifts = new HashMap<>();
    List<Source> moved = new ArrayList<>();
    List<Complex> movedWeights = new ArrayList<>();
    List<Point> outline = new ArrayList<>(basis.positions());
    List<Source> sources = earlier.sources();
    int column = 0;
    for (int i = 0; i < sources.size(); column += sources.get(i++).kind().functionsPerTarget()) {
      Anchor anchor = start.anchors().get(i);
      Point position =
          anchor
              .position()
              .plus(
                  shifts.computeIfAbsent(
                      anchor.target(),
                      n -> scene.targets().get(n).position().minus(anchor.position())));
      if (!targets.contains(anchor.target()) || position.z() <= 0) {
        continue;
      }
      Source source = Source.of(scene.tx().centre(), position, scene.wavenumber(), anchor.kind());
      // Keeping each beam's phase at the aperture's centre keeps the pattern that they make
      // together.
      Complex turn =
          Complex.polar(
              1, scene.wavenumber() * (source.frame().range() - sources.get(i).frame().range()));
      weights
          .block(0, weights.rows(), column, anchor.kind().functionsPerTarget())
          .adjoint()
          .entries()
          .forEach(weight -> movedWeights.add(weight.times(turn)));
      moved.add(source);
      outline.add(position);
    }
    if (moved.isEmpty() || !shifts.keySet().containsAll(targets)) {
      return Optional.empty();
    }
    Rows current =
        new Combination(moved, ComplexMatrix.ofRows(Source.rows(moved), movedWeights).transpose());
    Grid nodes = Orders.gridFor(scene, scene.tx(), outline, TOLERANCE, "design.warmStart");
    ComplexMatrix coordinates =
        Products.cross(nodes, current, basis.sources()).times(whitening.matrix().conjugate());
    return coordinates.normSquared() > 0
        ? Optional.of(Problem.pack(coordinates))
        : Optional.empty();
  }
}
