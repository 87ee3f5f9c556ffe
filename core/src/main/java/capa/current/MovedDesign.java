package capa.current;

import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.model.Basis;
import capa.model.Physics;
import capa.scenario.Anchor;
import capa.scenario.Scenario;
import capa.scenario.WarmStart;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An earlier design whose beams have been steered along with their targets, without optimising
 * again.
 *
 * @param weights a row for each snapshot of each frequency in turn, for the Cartesian functions
 */
public record MovedDesign(Physics physics, List<Anchor> anchors, ComplexMatrix weights) {

  /** Where a basis function was focused, and where it is now. */
  private record Move(Point from, Point to) {}

  /**
   * Moves the beams of the wanted targets, and drops any beam that would end up behind the array.
   */
  public static MovedDesign of(Scenario scenario, Physics physics, IntPredicate wanted) {
    WarmStart start = Objects.requireNonNull(scenario.design().warmStart());
    Map<Integer, Point> shifts = new HashMap<>();
    List<Anchor> anchors = new ArrayList<>();
    IntStream.Builder columns = IntStream.builder();
    List<Move> moves = new ArrayList<>();
    int from = 0;
    for (Anchor anchor : start.anchors()) {
      Point was = anchor.position();
      Point now =
          was.plus(
              shifts.computeIfAbsent(
                  anchor.target(), n -> scenario.scene().targets().get(n).position().minus(was)));
      int width = anchor.kind().functionsPerTarget();
      if (wanted.test(anchor.target()) && physics.tx().isVisible(now)) {
        anchors.add(new Anchor(anchor.target(), now, anchor.kind()));
        IntStream.range(from, from + width).forEach(columns);
        moves.addAll(Collections.nCopies(width, new Move(was, now)));
      }
      from += width;
    }
    int[] kept = columns.build().toArray();
    int count = physics.frequencyCount();
    List<ComplexMatrix> weights = new ArrayList<>();
    for (ComplexMatrix part :
        Stacks.split(ComplexMatrix.ofRows(count * scenario.snapshots(), start.weights()), count)) {
      int frequency = weights.size();
      ComplexMatrix centred =
          Basis.of(physics, frequency, start.anchors())
              .centredWeights(part)
              .select(IntStream.range(0, part.rows()).toArray(), kept);
      keepPhases(centred, physics, frequency, moves);
      weights.add(Basis.of(physics, frequency, anchors).cartesianWeights(centred));
    }
    return new MovedDesign(physics, List.copyOf(anchors), Stacks.of(weights));
  }

  /**
   * Keeps each beam's phase at the aperture's centre as it was, so that the beams interfere in the
   * same pattern.
   */
  private static void keepPhases(
      ComplexMatrix weights, Physics physics, int frequency, List<Move> moves) {
    for (int column = 0; column < weights.columns(); column++) {
      Move move = moves.get(column);
      Complex turn = physics.transmitPhaseShift(frequency, move.from, move.to);
      for (int row = 0; row < weights.rows(); row++) {
        weights.set(row, column, weights.get(row, column).times(turn));
      }
    }
  }

  public Set<Integer> targets() {
    return anchors.stream().map(Anchor::target).collect(Collectors.toSet());
  }

  public Current current() {
    return new BasisCurrent(physics, physics, anchors, weights);
  }
}
