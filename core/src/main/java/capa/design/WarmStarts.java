package capa.design;

import capa.current.Basis;
import capa.current.Current;
import capa.current.MovedDesign;
import capa.kernel.Products;
import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.quadrature.Grid;
import capa.scenario.Anchor;
import capa.scenario.Scenario;
import capa.scenario.WarmStart;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Starts a descent from an earlier design. */
final class WarmStarts {
  private static final double TOLERANCE = 1e-4;

  private WarmStarts() {}

  /**
   * The whitened coordinates nearest to the scenario's warm start, once that has been moved. Empty
   * if there is none, or if it does not cover every target of the basis.
   */
  static Optional<double[]> coordinates(Scenario scenario, Basis basis, Whitening whitening) {
    WarmStart start = scenario.design().warmStart();
    if (start == null) {
      return Optional.empty();
    }
    Set<Integer> targets = basis.anchors().stream().map(Anchor::target).collect(Collectors.toSet());
    MovedDesign moved = MovedDesign.of(scenario, start, targets::contains);
    if (!moved.targets().equals(targets)) {
      return Optional.empty();
    }
    Current current = moved.current();
    Grid nodes = current.nodesFor(basis.positions(), TOLERANCE, "design.warmStart");
    ComplexMatrix coordinates =
        Products.cross(nodes, current, basis.sources()).times(whitening.matrix().conjugate());
    return coordinates.normSquared() > 0
        ? Optional.of(Problem.pack(coordinates))
        : Optional.empty();
  }
}
