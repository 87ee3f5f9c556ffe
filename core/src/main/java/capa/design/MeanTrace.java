package capa.design;

import capa.kernel.InnerProducts;
import capa.manifold.Manifold;
import capa.manifold.Objective;
import capa.manifold.Spheres;
import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import java.util.List;

/**
 * The logarithm of the trace's mean over the samples, for any number of snapshots and frequencies.
 */
final class MeanTrace implements Objective {
  private final WhitenedProblem problem;
  private final SampleTrace sample;
  private final List<ComplexMatrix> adjoints;
  private final List<ComplexMatrix> gradients;
  private final Manifold manifold;

  MeanTrace(WhitenedProblem problem, int snapshots) {
    this.problem = problem;
    sample = new SampleTrace(problem);
    adjoints = problem.channels().stream().map(channel -> channel.delivered().adjoint()).toList();
    gradients = InnerProducts.zeros(problem.frequencyCount(), snapshots, adjoints.get(0).rows());
    manifold = new Spheres(problem.frequencyCount());
  }

  @Override
  public double evaluate(double[] point, double[] gradient) {
    List<ComplexMatrix> illuminations = problem.illuminations(point);
    double sum = 0;
    for (int s = 0; s < problem.sampleCount(); s++) {
      sum += sample.evaluate(s, illuminations);
      if (!Double.isFinite(sum)) {
        return Double.POSITIVE_INFINITY;
      }
      for (int f = 0; f < gradients.size(); f++) {
        sample.illuminationGradient(f, illuminations.get(f), gradients.get(f));
      }
    }
    for (int f = 0; f < gradients.size(); f++) {
      problem.put(gradients.get(f).times(adjoints.get(f)), f, gradient);
    }
    RealVectors.scale(gradient, -2 / sum);
    return StrictMath.log(sum / problem.sampleCount());
  }

  @Override
  public Manifold manifold() {
    return manifold;
  }
}
