package capa.design;

import capa.matrix.ComplexMatrix;
import capa.matrix.Symmetric;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A proven floor of the trace f. It is convex in W = Σ u uᴴ and homogeneous of degree −1, so its
 * tangent at any W gives f* ≥ f / max tr(A W), where A = −∇f / f and the maximum is over all W that
 * are allowed. With only the power to keep to, that is λmax(A), or its mean over a band's
 * frequencies. A constraint gives a lower maximum.
 *
 * @param trace f, on the objective's scale
 * @param slopes each frequency's A, for which a current u has conj(u) A uᵀ; none if f is infinite
 */
record Certificate(double trace, List<ComplexMatrix> slopes) {

  /** Allows for rounding, so that a tight floor never lies above the trace that meets it. */
  private static final double MARGIN = 1e-7;

  static Certificate at(WhitenedProblem problem, double[] point) {
    SampleTrace sample = new SampleTrace(problem);
    double trace = sample.evaluate(0, problem.illuminations(point));
    List<ComplexMatrix> slopes = new ArrayList<>();
    for (int f = 0; Double.isFinite(trace) && f < problem.frequencyCount(); f++) {
      ComplexMatrix delivered = problem.channels().get(f).delivered();
      slopes.add(
          delivered
              .conjugate()
              .times(sample.slope(f).times(1 / trace))
              .times(delivered.transpose()));
    }
    return new Certificate(trace, slopes);
  }

  /** The logarithm of the floor that a point proves for any currents of unit power. */
  static double floor(WhitenedProblem problem, double[] point) {
    return at(problem, point).floor(Symmetric::largestEigenvalue);
  }

  /** The logarithm of the floor, from what limits tr(A W) at each frequency. */
  double floor(ToDoubleFunction<ComplexMatrix> most) {
    if (slopes.isEmpty()) {
      return Double.NEGATIVE_INFINITY;
    }
    double sum = 0;
    for (ComplexMatrix slope : slopes) {
      sum += most.applyAsDouble(slope);
    }
    // The point itself reaches 1.
    return StrictMath.log(trace / Math.max(1, sum / slopes.size())) - MARGIN;
  }
}
