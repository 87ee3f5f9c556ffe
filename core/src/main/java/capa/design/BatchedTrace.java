package capa.design;

import capa.manifold.Manifold;
import capa.manifold.Objective;
import capa.manifold.Spheres;
import capa.matrix.Batch;
import capa.matrix.ComplexMatrix;
import capa.parallel.Work;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The same objective as {@link MeanTrace}, for a few targets at many frequencies or instants that
 * share their gains. The band is cut into {@link Subband}s for the cores. The cuts depend on its
 * size alone, and so does the sum.
 */
final class BatchedTrace implements Objective {
  private static final int MAX_ROWS = 32;

  /** With more coordinates than this, the matrix products of {@link MeanTrace} are quicker. */
  private static final int MAX_RANK = 128;

  /** A subband has about this many lanes, which repay waking a core. */
  private static final int SUBBAND = 128;

  private final List<Subband> subbands;
  private final FisherAccumulator fisher;
  private final Batch echoGradient;
  private final Manifold manifold;

  private BatchedTrace(WhitenedProblem problem, int snapshots, List<List<Subband.Tables>> tables) {
    EchoMaps maps = new EchoMaps(problem, snapshots);
    subbands = tables.stream().map(one -> new Subband(problem, snapshots, one, maps)).toList();
    fisher = FisherAccumulator.of(problem);
    echoGradient = maps.echoGram.newResult();
    manifold = new Spheres(problem.frequencyCount());
  }

  /** Gives an objective for any number of snapshots. All share one copy of the problem's tables. */
  static IntFunction<Objective> sharingTables(WhitenedProblem problem) {
    int count = problem.frequencyCount();
    int parts = Math.min(count, (count * problem.instants() + SUBBAND - 1) / SUBBAND);
    List<List<Subband.Tables>> tables =
        Work.map(
            parts,
            true,
            i -> Subband.Tables.of(problem, count * i / parts, count * (i + 1) / parts));
    return snapshots -> new BatchedTrace(problem, snapshots, tables);
  }

  static boolean suits(WhitenedProblem problem) {
    return problem.sampleCount() == 1
        && problem.parameters().groups() == 1
        && problem.frequencyCount() * problem.instants() >= Batch.LANES
        && problem.rank() <= MAX_RANK
        && problem.parameters().rows() * problem.targetCount() <= MAX_ROWS;
  }

  @Override
  public double evaluate(double[] point, double[] gradient) {
    List<ComplexMatrix> grams =
        Work.map(subbands.size(), true, i -> subbands.get(i).evaluate(point));
    grams.subList(1, grams.size()).forEach(grams.get(0)::add);
    grams.get(0).mirrorUpperTriangle();
    fisher.add(0, grams.get(0));
    double trace = fisher.trace();
    if (!Double.isFinite(trace)) {
      return Double.POSITIVE_INFINITY;
    }
    ComplexMatrix weights = fisher.weights(0).times(-2 / trace);
    for (int lane = 0; lane < Batch.LANES; lane++) {
      Subband.copy(weights, 0, weights.re().length, echoGradient, 0, lane);
    }
    Arrays.fill(gradient, 0);
    Work.map(
        subbands.size(),
        true,
        i -> {
          subbands.get(i).addGradient(echoGradient, gradient);
          return i;
        });
    return StrictMath.log(trace);
  }

  @Override
  public Manifold manifold() {
    return manifold;
  }
}
