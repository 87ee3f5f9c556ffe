package capa.estimation;

import capa.kernel.Frame;
import capa.model.ArrayGeometry;
import capa.scene.Point;
import org.jspecify.annotations.Nullable;

/**
 * The path of an echo between the arrays' centres, and how it changes as its target leaves one
 * point.
 */
final class Path {
  private final Frame received;
  private final @Nullable Frame sent;

  /** Whether the first leg is part of the nodes' own response, as in a recording. */
  private final boolean paired;

  Path(Likelihood likelihood, Point from) {
    received = likelihood.reception().rx().frame(from);
    ArrayGeometry tx = likelihood.transmitter();
    sent = tx == null ? null : tx.frame(from);
    paired = likelihood.reception().paired() != null;
  }

  /** How much longer the whole path is for a target at this point. */
  double growth(Point to) {
    return growth(received, to) + (sent == null ? 0 : growth(sent, to));
  }

  /** The same for the legs that the nodes' response holds. */
  double receivedGrowth(Point to) {
    return paired ? growth(to) : growth(received, to);
  }

  /** The factor by which those legs weaken the echo. */
  double receivedLoss(Point to) {
    return loss(received, to) * (paired && sent != null ? loss(sent, to) : 1);
  }

  /** The gradient of the length at the first point. */
  Point slope() {
    return sent == null ? received.along() : received.along().plus(sent.along());
  }

  private static double growth(Frame leg, Point to) {
    return to.distanceTo(leg.origin()) - leg.range();
  }

  private static double loss(Frame leg, Point to) {
    return to.distanceTo(leg.origin()) / leg.range();
  }
}
