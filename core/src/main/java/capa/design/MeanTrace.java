package capa.design;

import capa.manifold.Objective;
import capa.matrix.ComplexMatrix;

/** The logarithm of the trace's mean over the samples, for any number of snapshots. */
final class MeanTrace implements Objective {
  private final Problem problem;
  private final ComplexMatrix collected;
  private final SampleTrace sample;
  private final ComplexMatrix slopes;

  MeanTrace(Problem problem, int snapshots) {
    this.problem = problem;
    collected = problem.delivered().adjoint();
    sample = new SampleTrace(problem.targetCount());
    slopes = new ComplexMatrix(snapshots, problem.delivered().columns());
  }

  @Override
  public double evaluate(double[] point, double[] gradient) {
    ComplexMatrix illumination = problem.unpack(point).times(problem.delivered());
    double sum = 0;
    int column = 0;
    for (ComplexMatrix receiveGram : problem.receiveGrams()) {
      sum += sample.evaluate(receiveGram, illumination, column);
      if (!Double.isFinite(sum)) {
        return Double.POSITIVE_INFINITY;
      }
      sample.applySlope(illumination, column, slopes);
      column += receiveGram.rows();
    }
    System.arraycopy(
        Problem.pack(slopes.times(collected).times(-2 / sum)), 0, gradient, 0, gradient.length);
    return StrictMath.log(sum / problem.receiveGrams().size());
  }
}
