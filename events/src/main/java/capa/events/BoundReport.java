package capa.events;

import capa.Outcome;
import capa.bound.Bound;
import capa.bound.Spread;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The Cramér-Rao bound at the true positions.
 *
 * @param trace in m²
 * @param matrix in m², ordered x1, y1, z1, x2, …
 * @param spread the trace over the positions' uncertainty, if they have any
 */
@SuppressWarnings("ArrayRecordComponent")
public record BoundReport(
    double trace, double[][] matrix, List<RootBounds> targets, @Nullable Spread spread) {
  /**
   * One target's least errors, in metres.
   *
   * @param rootBounds the least standard deviation of x, y and z
   * @param rootTrace the least root mean squared distance from the true position
   */
  public record RootBounds(Point position, Point rootBounds, double rootTrace) {}

  public static BoundReport of(Outcome outcome, Scene scene) {
    Bound bound = outcome.bound();
    List<RootBounds> targets = new ArrayList<>();
    for (int n = 0; n < bound.targetCount(); n++) {
      targets.add(
          new RootBounds(
              scene.targets().get(n).actualPosition(),
              bound.rootBounds(n),
              Math.sqrt(bound.covariance(n).trace())));
    }
    return new BoundReport(bound.trace(), bound.matrix(), targets, outcome.spread());
  }
}
