package capa.estimation.fit;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.model.ArrayGeometry;
import capa.model.Envelope;
import capa.model.Parameters;
import capa.model.PropagationPath;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/**
 * Applies a step of a fit's real unknowns to its targets.
 *
 * @param changes in the order of {@link Unknowns}
 */
@SuppressWarnings("ArrayRecordComponent")
record Step(SignalModel model, List<Scatterer> from, double[] changes) {
  /** One step changes a range by at most this factor. */
  private static final double MAX_STRETCH = 2;

  /** The targets after the step, each at the nearest position that is allowed to it. */
  List<Scatterer> targets(BiFunction<Integer, Point, Point> nearestAllowed) {
    Parameters parameters = model.parameters();
    List<Scatterer> targets = new ArrayList<>();
    int term = from.size() * parameters.derivatives();
    for (int n = 0; n < from.size(); n++) {
      Scatterer target =
          model.moved(
              accelerated(n),
              nearestAllowed.apply(n, position(n)),
              parameters.hasDelay() ? change(n, parameters.coordinates()) : 0);
      Envelope envelope = target.envelope();
      if (envelope != null) {
        ComplexMatrix coefficients = envelope.coefficients().times(1);
        int all = coefficients.re().length;
        for (int i = all - envelope.termCount(parameters.isCoherent()); i < all; i++) {
          coefficients.re()[i] += changes[term++];
          coefficients.im()[i] += changes[term++];
        }
        target = target.withEnvelope(envelope.with(coefficients));
      }
      targets.add(target);
    }
    return targets;
  }

  private double change(int target, int derivative) {
    return changes[target * model.parameters().derivatives() + derivative];
  }

  /** The vector whose parts along a target's directions are the changes from this derivative on. */
  private Point vector(int target, int first) {
    List<Point> directions = model.directions(from.get(target).position());
    Point sum = Point.ZERO;
    for (int i = 0; i < directions.size(); i++) {
      sum = sum.plus(directions.get(i).times(change(target, first + i)));
    }
    return sum;
  }

  /**
   * With an unknown carrier the velocity's derivatives hold the Doppler shift still, so the carrier
   * offset makes up for its change.
   */
  private Scatterer accelerated(int index) {

    Parameters parameters = model.parameters();
    Scatterer target = from.get(index);
    if (!parameters.hasVelocity()) {
      return target;
    }
    Point change = vector(index, parameters.firstRate());
    // The path stays well clear of the arrays, whatever the step.
    double longest =
        1
            / (2
                * MAX_STRETCH
                * new PropagationPath(model, target.position()).curvature()
                * model.data().times().reach());
    Scatterer faster =
        target.withMotion(
            target.velocity().plus(change.times(Math.min(1, longest / change.length()))),
            target.carrierOffset());
    return parameters.hasCarrierOffset()
        ? model.withPathRate(
            faster, model.pathRate(target) + change(index, parameters.derivatives() - 1))
        : faster;
  }

  /**
   * The phase is nearly linear in direction and in inverse range, so the step is taken in those.
   */
  Point position(int target) {
    ArrayGeometry rx = model.rx();
    Point start = from.get(target).position();
    Frame frame = rx.frame(start);
    Point shift = vector(target, 0);
    double outwards = shift.dot(frame.along());
    Point towards = start.minus(frame.origin()).plus(shift.minus(frame.along().times(outwards)));
    // The two sides of a flat array look alike, so a target keeps to its own.
    double depth = rx.depth(start);
    double lacking = depth / MAX_STRETCH - rx.depth(frame.origin().plus(towards));
    if (rx.isFlat() && lacking * depth > 0) {
      towards = towards.plus(rx.facing().times(lacking));
    }
    double range =
        frame.range()
            / Math.max(1 / MAX_STRETCH, Math.min(MAX_STRETCH, 1 - outwards / frame.range()));
    range = Math.min(range, Math.max(frame.range(), model.data().channels().maxRange()));
    return model
        .parameters()
        .withKnownFrom(frame.origin().plus(towards.times(range / towards.length())), start);
  }
}
