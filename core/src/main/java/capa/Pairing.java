package capa;

import capa.estimation.Estimate;
import capa.estimation.VelocityEstimate;
import capa.matrix.Assignment;
import capa.matrix.Ellipsoids;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.List;
import java.util.Objects;

/** Pairs the estimates of a blind search with the true targets. */
final class Pairing {
  private Pairing() {}

  /**
   * For each estimate, the index of its target, or −1. Moving targets may share a position, so they
   * are paired by their errors in units of the standard deviations.
   */
  static int[] of(List<Estimate> estimates, Scene scene) {
    if (scene.timing() == null || estimates.isEmpty() || scene.targets().isEmpty()) {
      return Assignment.nearest(
          estimates.stream().map(Estimate::position).toList(), scene.actualPositions());
    }
    return Assignment.minimumCost(
        estimates.stream()
            .map(
                estimate ->
                    scene.targets().stream()
                        .mapToDouble(target -> cost(estimate, target))
                        .toArray())
            .toArray(double[][]::new));
  }

  /** The logarithm keeps one false estimate from deciding the other pairs. */
  private static double cost(Estimate estimate, Target target) {
    VelocityEstimate velocity = Objects.requireNonNull(estimate.velocity());
    Point offset = estimate.position().minus(target.actualPosition());
    return Math.log1p(
        squaredDeviations(offset, estimate.covariance())
            + squaredDeviations(
                velocity.value().minus(target.actualVelocity()), velocity.covariance()));
  }

  private static double squaredDeviations(Point error, Covariance covariance) {
    return Ellipsoids.semiAxes(covariance).stream()
        .filter(axis -> axis.dot(axis) > 1e-14 * covariance.trace())
        .mapToDouble(axis -> Math.pow(axis.dot(error) / axis.dot(axis), 2))
        .sum();
  }
}
