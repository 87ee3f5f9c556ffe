package capa.current;

import capa.matrix.ComplexMatrix;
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
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/**
 * An earlier design, with each of its beams moved as its target has moved.
 *
 * @param weights a row for each snapshot, for the Cartesian functions
 */
public record MovedDesign(Basis basis, ComplexMatrix weights) {
  /** The beams of those targets that are wanted, but for any that would pass behind the array. */
  public static MovedDesign of(Scenario scenario, WarmStart start, IntPredicate wanted) {
    Scene scene = scenario.scene();
    Point centre = scene.tx().centre();
    ComplexMatrix earlier =
        new Basis(scene, start.anchors())
            .centredWeights(ComplexMatrix.ofRows(scenario.snapshots(), start.weights()));
    Map<Integer, Point> shifts = new HashMap<>();
    List<Anchor> anchors = new ArrayList<>();
    ComplexMatrix kept = new ComplexMatrix(earlier.rows(), earlier.columns());
    int from = 0;
    int to = 0;
    for (Anchor anchor : start.anchors()) {
      Point was = anchor.position();
      Point now =
          was.plus(
              shifts.computeIfAbsent(
                  anchor.target(), n -> scene.targets().get(n).position().minus(was)));
      int width = anchor.kind().functionsPerTarget();
      if (wanted.test(anchor.target()) && now.z() > 0) {
        // Keeping each beam's phase at the aperture's centre keeps the pattern that they make
        // together.
        Complex turn =
            Complex.polar(
                1, scene.wavenumber() * (was.distanceTo(centre) - now.distanceTo(centre)));
        for (int row = 0; row < kept.rows(); row++) {
          for (int i = 0; i < width; i++) {
            kept.set(row, to + i, earlier.get(row, from + i).times(turn));
          }
        }
        anchors.add(new Anchor(anchor.target(), now, anchor.kind()));
        to += width;
      }
      from += width;
    }
    Basis basis = new Basis(scene, List.copyOf(anchors));
    return new MovedDesign(basis, basis.cartesianWeights(kept.block(0, kept.rows(), 0, to)));
  }

  /** The design that a scenario asks to have moved and not optimised, if it does. */
  public static Optional<MovedDesign> askedFor(Scenario scenario) {
    return Optional.ofNullable(scenario.design().warmStart())
        .filter(start -> scenario.design().maxIterations() == 0)
        .map(start -> of(scenario, start, target -> true));
  }

  public Set<Integer> targets() {
    return basis.anchors().stream().map(Anchor::target).collect(Collectors.toSet());
  }

  public Current current() {
    return new BasisCurrent(basis, weights);
  }
}
