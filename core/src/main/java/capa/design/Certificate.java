package capa.design;

import capa.matrix.ComplexMatrix;
import capa.matrix.Symmetric;

/**
 * A proven floor of the trace f for any currents in a basis. f is convex in W = Σ u uᴴ and
 * homogeneous of degree −1, so its tangent at any W gives f* ≥ f² / λmax(−∇f).
 */
final class Certificate {
  /** Allows for rounding, so that a tight floor never lies above the trace that meets it. */
  private static final double MARGIN = 1e-7;

  private Certificate() {}

  /**
   * The logarithm of the floor that these unit-norm coordinates prove, on the objective's scale.
   */
  static double floor(Problem problem, double[] point) {
    SampleTrace sample = new SampleTrace(problem.targetCount());
    double trace =
        sample.evaluate(
            problem.receiveGrams().get(0), problem.unpack(point).times(problem.delivered()), 0);
    if (!Double.isFinite(trace)) {
      return Double.NEGATIVE_INFINITY;
    }
    ComplexMatrix slope =
        problem
            .delivered()
            .conjugate()
            .times(sample.slope().times(1 / trace))
            .times(problem.delivered().transpose());
    return StrictMath.log(trace / Math.max(1, Symmetric.largestEigenvalue(slope))) - MARGIN;
  }
}
