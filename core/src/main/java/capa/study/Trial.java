package capa.study;

import capa.bound.Bound;
import capa.estimation.Estimate;
import capa.scene.Axis;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How one set of estimates compares with the truth.
 *
 * @param squaredError over all targets, in m²; NaN if a target was missed
 * @param outlier whether the count is wrong, or a coordinate is off by more than five times its
 *     root bound
 * @param bound the trace of the bound, in m²
 */
public record Trial(double squaredError, boolean outlier, double bound) {
  /** A Gaussian error exceeds this many standard deviations about once in two million. */
  private static final double OUTLIER_BOUNDS = 5;

  /**
   * Pairs the true positions with the estimates, nearest pair first, and compares their errors with
   * the bound.
   */
  public static Trial of(List<Point> truth, Bound bound, List<Estimate> estimates) {
    List<Integer> targets = new ArrayList<>(IntStream.range(0, truth.size()).boxed().toList());
    List<Point> found = new ArrayList<>(estimates.stream().map(Estimate::position).toList());
    boolean outlier = found.size() != targets.size();
    double sum = 0;
    while (!targets.isEmpty() && !found.isEmpty()) {
      Integer target =
          Collections.min(
              targets,
              Comparator.comparingDouble(
                  n -> nearest(found, truth.get(n)).distanceTo(truth.get(n))));
      Point estimate = nearest(found, truth.get(target));
      Point error = estimate.minus(truth.get(target));
      sum += error.dot(error);
      outlier |= isOutlier(error, bound.rootBounds(target));
      targets.remove(target);
      found.remove(estimate);
    }
    return new Trial(targets.isEmpty() ? sum : Double.NaN, outlier, bound.trace());
  }

  /** A known axis, whose bound is zero, is not estimated. */
  private static boolean isOutlier(Point error, Point rootBounds) {
    return Arrays.stream(Axis.values())
        .filter(axis -> rootBounds.along(axis) > 0)
        .anyMatch(axis -> Math.abs(error.along(axis)) > OUTLIER_BOUNDS * rootBounds.along(axis));
  }

  /** The squared error, unless a target was missed. */
  public Optional<Double> error() {
    return Double.isNaN(squaredError) ? Optional.empty() : Optional.of(squaredError);
  }

  private static Point nearest(List<Point> points, Point to) {
    return Collections.min(points, Comparator.comparingDouble(to::distanceTo));
  }
}
