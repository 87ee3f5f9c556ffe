package capa.cli.study;

import capa.estimation.Estimate;
import capa.events.BoundReport;
import capa.scene.Axis;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * How one set of estimates compares with the truth.
 *
 * @param squaredError over all targets, in m²; NaN if a target was missed
 * @param outlier whether the count is wrong, or a coordinate is off by more than five times its
 *     root bound
 * @param bound the trace of the bound, in m²
 */
record Trial(double squaredError, boolean outlier, double bound) {
  private static final double OUTLIER_BOUNDS = 5;

  /** Pairs the targets with the estimates, nearest pair first. */
  static Trial of(BoundReport crb, List<Estimate> estimates) {
    List<BoundReport.RootBounds> targets = new ArrayList<>(crb.targets());
    List<Point> found = new ArrayList<>(estimates.stream().map(Estimate::position).toList());
    boolean outlier = found.size() != targets.size();
    double sum = 0;
    while (!targets.isEmpty() && !found.isEmpty()) {
      BoundReport.RootBounds target =
          Collections.min(
              targets,
              Comparator.comparingDouble(
                  t -> nearest(found, t.position()).distanceTo(t.position())));
      Point estimate = nearest(found, target.position());
      Point error = estimate.minus(target.position());
      sum += error.dot(error);
      outlier |=
          Arrays.stream(Axis.values())
              .anyMatch(
                  axis ->
                      Math.abs(error.along(axis))
                          > OUTLIER_BOUNDS * target.rootBounds().along(axis));
      targets.remove(target);
      found.remove(estimate);
    }
    return new Trial(targets.isEmpty() ? sum : Double.NaN, outlier, crb.trace());
  }

  Optional<Double> error() {
    return Double.isNaN(squaredError) ? Optional.empty() : Optional.of(squaredError);
  }

  private static Point nearest(List<Point> points, Point to) {
    return Collections.min(points, Comparator.comparingDouble(to::distanceTo));
  }
}
