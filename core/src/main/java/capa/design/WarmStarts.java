package capa.design;

import capa.current.Current;
import capa.current.MovedDesign;
import capa.matrix.ComplexMatrix;
import capa.matrix.Whitening;
import capa.model.Basis;
import capa.model.Physics;
import capa.quadrature.Nodes;
import capa.scenario.Anchor;
import capa.scenario.Scenario;
import java.util.List;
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
  static Optional<double[]> coordinates(
      Scenario scenario,
      Physics physics,
      List<Anchor> anchors,
      WhitenedProblem problem,
      List<Whitening> whitenings) {
    if (scenario.design().warmStart() == null) {
      return Optional.empty();
    }
    Set<Integer> targets = anchors.stream().map(Anchor::target).collect(Collectors.toSet());
    MovedDesign moved = MovedDesign.of(scenario, physics, targets::contains);
    if (!moved.targets().equals(targets)) {
      return Optional.empty();
    }
    Current current = moved.current();
    Nodes nodes =
        current.nodesFor(
            anchors.stream().map(Anchor::position).toList(), TOLERANCE, "design.warmStart");
    List<ComplexMatrix> parts =
        physics.perFrequency(
            f ->
                current
                    .innerProducts(nodes, f, Basis.of(physics, f, anchors).sources())
                    .times(whitenings.get(f).matrix().conjugate()));
    return parts.stream().allMatch(part -> part.normSquared() > 0)
        ? Optional.of(problem.pack(parts::get))
        : Optional.empty();
  }
}
