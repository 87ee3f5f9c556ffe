package capa.design;

import capa.matrix.ComplexMatrix;
import capa.matrix.Hermitian;
import capa.parallel.Work;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A certificate of a lower bound on the trace f. The trace is convex in the currents' covariance W
 * = Σ u uᴴ, and homogeneous of degree −1. So its tangent at any W gives f* ≥ f / max tr(A W), where
 * A = −∇f / f and the maximum is over all feasible W. If only the power is limited, that maximum is
 * λmax(A), or its mean over a band's frequencies. A further constraint lowers the maximum, and so
 * raises the bound.
 *
 * <p>Snapshots that are sent in turn each have a W and an A of their own. They share the power, so
 * the maximum is that of the best of them.
 *
 * @param trace f, on the objective's scale
 * @param gradients the matrix A at each frequency and slot, whose quadratic form for a current u is
 *     conj(u) A uᵀ. The list is empty if f is infinite
 */
record Certificate(double trace, List<List<ComplexMatrix>> gradients) {

  /**
   * This margin allows for rounding, so that a tight lower bound never lies above the trace that
   * meets it.
   */
  private static final double MARGIN = 1e-7;

  static Certificate at(WhitenedProblem problem, double[] point) {
    List<ComplexMatrix> illuminations = problem.illuminations(point, false);
    SampleTrace sample = new SampleTrace(problem, illuminations.get(0).rows());
    double trace = sample.evaluate(0, illuminations);
    return new Certificate(
        trace,
        new RecomputedList<>(
            Double.isFinite(trace) ? problem.frequencyCount() : 0,
            f ->
                new RecomputedList<>(
                    problem.slots(), slot -> sample.covarianceGradient(f, slot, 1 / trace))));
  }

  /** The logarithm of the lower bound that a point proves for all currents of unit power. */
  static double lowerBound(WhitenedProblem problem, double[] point) {
    return at(problem, point).lowerBound(Hermitian::largestEigenvalue);
  }

  /** The logarithm of the lower bound, given an upper bound on tr(A W) at each frequency. */
  double lowerBound(ToDoubleFunction<ComplexMatrix> upperBound) {
    if (gradients.isEmpty()) {
      return Double.NEGATIVE_INFINITY;
    }
    double sum = 0;
    for (double largest :
        Work.map(gradients.size(), true, f -> largest(gradients.get(f), upperBound))) {
      sum += largest;
    }
    // The maximum is at least 1, since the point itself gives that.
    return StrictMath.log(trace / Math.max(1, sum / gradients.size())) - MARGIN;
  }

  private static double largest(
      List<ComplexMatrix> slots, ToDoubleFunction<ComplexMatrix> upperBound) {
    double largest = Double.NEGATIVE_INFINITY;
    for (ComplexMatrix slot : slots) {
      largest = Math.max(largest, upperBound.applyAsDouble(slot));
    }
    return largest;
  }
}
