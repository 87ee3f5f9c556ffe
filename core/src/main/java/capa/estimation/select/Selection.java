package capa.estimation.select;

import capa.estimation.detect.FalseAlarms;
import capa.scene.Point;
import java.util.List;
import java.util.Optional;

/**
 * The outcome of a search.
 *
 * @param rivals for each target, another place that explains its echo about as well
 * @param leftover the energy of the highest peak that no target accounts for; 0 if only noise is
 *     left
 * @param directEnergy that of the direct path, which has been taken out of the set's echo
 */
public record Selection(
    TargetSet set,
    List<Optional<Point>> rivals,
    FalseAlarms falseAlarms,
    double leftover,
    double directEnergy) {
  /**
   * Whether this explains an echo better than another does, by more than the penalty of one target.
   */
  public boolean isBetterThan(Selection other) {
    double noise = Math.min(set.residual().variance(), other.set.residual().variance());
    return cost(noise) + falseAlarms.threshold(set.model().gainCount()) < other.cost(noise);
  }

  private double cost(double noise) {
    return set.residual().energy() / noise
        + set.size() * falseAlarms.threshold(set.model().gainCount())
        + EnvelopeOrder.penalty(set.targets(), set.model().parameters().isCoherent());
  }

  /** The same outcome with its targets fitted anew. */
  public Selection with(TargetSet refitted) {
    return new Selection(refitted, rivals, falseAlarms, leftover, directEnergy);
  }
}
