package capa.design;

import capa.matrix.ComplexMatrix;
import capa.matrix.Symmetric;

/**
 * A proven floor of the trace f for any currents in a basis. f is convex in W = Σ u uᴴ and
 * homogeneous of degree −1, so its tangent at any W gives f* ≥ f² / λmax(−∇f). In a band each
 * frequency has its own W and share of the power, and λmax is their mean.
 */
final class Certificate {
  /** Allows for rounding, so that a tight floor never lies above the trace that meets it. */
  private static final double MARGIN = 1e-7;

  private Certificate() {}

  /**
   * The logarithm of the floor that these unit-norm coordinates prove, on the objective's scale.
   */
  static double floor(WhitenedProblem problem, double[] point) {
    SampleTrace sample = new SampleTrace(problem);
    double trace = sample.evaluate(0, problem.illuminations(point));
    if (!Double.isFinite(trace)) {
      return Double.NEGATIVE_INFINITY;
    }
    double steepest = 0;
    for (int f = 0; f < problem.frequencyCount(); f++) {
      ComplexMatrix delivered = problem.channels().get(f).delivered();
      steepest +=
          Symmetric.largestEigenvalue(
              delivered
                  .conjugate()
                  .times(sample.slope(f).times(1 / trace))
                  .times(delivered.transpose()));
    }
    return StrictMath.log(trace / Math.max(1, steepest / problem.frequencyCount())) - MARGIN;
  }
}
