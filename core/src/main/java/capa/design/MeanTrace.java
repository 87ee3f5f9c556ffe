package capa.design;

import capa.kernel.InnerProducts;
import capa.manifold.Manifold;
import capa.manifold.Objective;
import capa.manifold.Spheres;
import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.parallel.Work;
import java.util.List;

/**
 * The logarithm of the trace's mean over the samples, for any number of snapshots and frequencies.
 */
final class MeanTrace implements Objective {
  /** With more entries than this in all that is delivered, an evaluation repays waking a core. */
  private static final long WORTH_THREADS = 200_000;

  /** The samples are cut into this many runs, so that the sum does not depend on the cores. */
  private static final int RUNS = 4;

  private final WhitenedProblem problem;
  private final boolean large;

  /** The workspace of each run of samples. */
  private final List<SampleTrace> runs;

  private final List<ComplexMatrix> adjoints;
  private final List<ComplexMatrix> gradients;
  private final Manifold manifold;

  MeanTrace(WhitenedProblem problem, int snapshots) {
    this.problem = problem;
    adjoints = problem.channels().stream().map(channel -> channel.delivered().adjoint()).toList();
    large = (long) adjoints.size() * adjoints.get(0).re().length > WORTH_THREADS;
    runs =
        Work.map(
            large ? Math.min(RUNS, problem.sampleCount()) : 1,
            false,
            run -> new SampleTrace(problem, snapshots));
    gradients = InnerProducts.zeros(problem.frequencyCount(), snapshots, adjoints.get(0).rows());
    manifold = new Spheres(problem.frequencyCount());
  }

  @Override
  public double evaluate(double[] point, double[] gradient) {
    List<ComplexMatrix> illuminations = problem.illuminations(point, large);
    double sum = 0;
    for (double part : Work.map(runs.size(), true, run -> sumOfTraces(run, illuminations))) {
      sum += part;
    }
    if (!Double.isFinite(sum)) {
      return Double.POSITIVE_INFINITY;
    }
    List<ComplexMatrix> parts =
        Work.map(gradients.size(), large, f -> gradients.get(f).times(adjoints.get(f)));
    for (int f = 0; f < parts.size(); f++) {
      problem.put(parts.get(f), f, gradient);
    }
    RealVectors.scale(gradient, -2 / sum);
    return StrictMath.log(sum / problem.sampleCount());
  }

  /** Sums over one run of samples, and fills their columns of the gradients. */
  private double sumOfTraces(int run, List<ComplexMatrix> illuminations) {
    int count = problem.sampleCount();
    double sum = 0;
    for (int s = count * run / runs.size(); s < count * (run + 1) / runs.size(); s++) {
      sum += runs.get(run).evaluate(s, illuminations);
      if (!Double.isFinite(sum)) {
        break;
      }
      for (int f = 0; f < gradients.size(); f++) {
        runs.get(run).illuminationGradient(f, illuminations.get(f), gradients.get(f));
      }
    }
    return sum;
  }

  @Override
  public Manifold manifold() {
    return manifold;
  }
}
