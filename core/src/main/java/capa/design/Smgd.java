package capa.design;

import capa.manifold.ConjugateGradient;
import capa.manifold.Coordinates;
import capa.manifold.Descent;
import capa.manifold.Objective;
import capa.manifold.QuasiNewton;
import capa.manifold.Stepper;
import capa.parallel.Work;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The paper's subspace manifold gradient descent (SMGD), from several starts. It restarts until the
 * certificate, or the agreement of the starts, shows that there is no more to gain.
 */
final class Smgd {
  /**
   * If there is a quasi-Newton finish, it takes over once a few iterations gain less than this
   * share.
   */
  private static final double HANDOVER_TOLERANCE = 1e-2;

  private static final int FIRST_HANDOVER = 20;
  private static final int RESTART_HANDOVER = 2;

  /** The relative decrease at which a descent has shown which minimum it is heading for. */
  private static final double COARSE_TOLERANCE = 1e-4;

  /** If this many starts all end alike, no other minimum is worth looking for. */
  private static final int AGREEING_STARTS = 8;

  /**
   * Exploratory descents stop early, so two that are heading for the same minimum can end this far
   * apart.
   */
  private static final double AGREEMENT = 2e-3;

  /** The share of the targets whose phases are drawn anew in one step of basin hopping. */
  private static final double HOP_SHARE = 0.4;

  private static final int STARTS = 24;

  /** Minima that differ by this much are a sign of many more, with small basins of attraction. */
  private static final double MULTIMODAL_SPREAD = 0.03;

  private static final int MULTIMODAL_STARTS = 80;

  /** The number of starts for more than a few targets, whose minima are all alike. */
  private static final int COSTLY_STARTS = 4;

  private static final int FEW_TARGETS = 16;

  /**
   * With more frequencies than this, the frequencies do the work of extra snapshots, and the minima
   * are alike too.
   */
  private static final int FEW_FREQUENCIES = 16;

  /** With more instants than this, the paths cross many beams, and each start is costly. */
  private static final int FEW_INSTANTS = 64;

  private static final int LOWER_BOUND_ITERATIONS = 30;

  /**
   * With more targets than this, a single current seldom gives a tight certificate. So the
   * relaxation is solved in parallel with the restarts.
   */
  private static final int TIGHT_TARGETS = 4;

  private final WhitenedProblem problem;
  private final DesignOptions options;
  private final int snapshots;
  private final boolean paperOnly;
  private final IntFunction<Objective> objectives;
  private final Objective objective;
  private final long seed;
  private @Nullable Starts starts;

  Smgd(WhitenedProblem problem, Scenario scenario) {
    this.problem = problem;
    options = scenario.design();
    snapshots = scenario.snapshots();
    paperOnly = options.finish() == DesignOptions.Finish.NONE;
    objectives = problem.objectives();
    objective = objectives.apply(snapshots);
    seed = paperOnly ? scenario.seed() : 0;
  }

  /** A warm start often needs no other, so these are prepared at their first use. */
  private Starts starts() {
    if (starts == null) {
      starts = new Starts(problem, snapshots, seed);
    }
    return starts;
  }

  Solution solve(double @Nullable [] warm) {
    double[] start = warm != null ? warm : paperOnly ? starts().random() : starts().balanced();

    FirstDescent first = new FirstDescent(start);
    if (snapshots > 1 || problem.frequencyCount() > 1 || problem.targetCount() <= TIGHT_TARGETS) {
      Solution found = search(first);
      return found.descent().value() - found.lowerBound() > problem.optimalityGap()
          ? withLowerBound(found, relaxedLowerBound(found.descent().point()))
          : found;
    }
    // The relaxation takes longest, so it begins first and the other starts fill the other cores.
    Work.Both<Double, Solution> both =
        Work.both(true, () -> relaxedLowerBound(first.roughPoint()), () -> search(first));
    return withLowerBound(both.second(), both.first());
  }

  /** The descent from the first start. Whichever thread needs it first runs its coarse part. */
  private final class FirstDescent {
    private final double[] start;
    private @Nullable Descent descent;
    private double[] roughPoint;

    FirstDescent(double[] start) {
      this.start = start;
      roughPoint = start;
    }

    synchronized Descent coarse() {
      if (descent == null) {
        // The paper has no paths, so there is no history of its method to show for them.
        int handover = problem.instants() > 1 ? RESTART_HANDOVER : FIRST_HANDOVER;
        descent = descend(objective, start, handover, COARSE_TOLERANCE);
        roughPoint = descent.point();
      }
      return descent;
    }

    /** Where the coarse part ended, even if the descent has gone on since. */
    synchronized double[] roughPoint() {
      coarse();
      return roughPoint;
    }
  }

  private static Solution withLowerBound(Solution found, double lowerBound) {
    return new Solution(found.descent(), found.starts(), Math.max(found.lowerBound(), lowerBound));
  }

  /** The best of the starts, with the lower bound from its own certificate. */
  private Solution search(FirstDescent fromStart) {
    List<Descent> firstFew = firstDescents(fromStart);
    // A finished descent needs none of its stored steps, which take twenty times its point.
    Descent first = firstFew.get(0).forgetSteps();
    double lowerBound = Certificate.lowerBound(problem, first.point());
    Integer asked = options.starts();
    Descent best = first;
    double worst = first.value();
    int tried = 1;
    for (;
        asked != null
            ? tried < asked
            : isWorthAnotherStart(tried, best.value() - lowerBound, worst - best.value());
        tried++) {
      boolean hop = tried > AGREEING_STARTS && tried % 2 == 0 && Double.isFinite(best.value());
      Descent other =
          tried < firstFew.size()
              ? firstFew.get(tried)
              : explore(
                  objective, hop ? starts().hop(best.point(), HOP_SHARE) : starts().balanced());
      worst = Math.max(worst, other.value());
      best = other.value() < best.value() ? other : best;
    }
    if (best != first) {
      lowerBound = Math.max(lowerBound, Certificate.lowerBound(problem, finish(best).point()));
    }
    return new Solution(best.forgetSteps(), tried, lowerBound);
  }

  /**
   * Runs the first start to convergence. For a costly scene it runs the next few starts too, on all
   * cores.
   */
  private List<Descent> firstDescents(FirstDescent first) {
    List<double[]> points = new ArrayList<>();
    int count =
        Math.min(COSTLY_STARTS, Objects.requireNonNullElse(options.starts(), COSTLY_STARTS));
    while (isCostly() && 1 + points.size() < count) {
      points.add(starts().balanced());
    }
    // The first start is taken last, since another thread may be running its coarse part.
    List<Descent> descents =
        Work.map(
            1 + points.size(),
            true,
            i ->
                i == points.size()
                    ? finish(first.coarse())
                    : explore(objectives.apply(snapshots), points.get(i)));
    Collections.rotate(descents, 1);
    return descents;
  }

  private Descent explore(Objective own, double[] start) {
    return descend(
        own,
        start,
        RESTART_HANDOVER,
        own.coordinates() == Coordinates.POLAR ? COARSE_TOLERANCE : COARSE_TOLERANCE / 20);
  }

  /**
   * The lower bound from the relaxation. A short run usually comes close, and a small scene gets a
   * longer run if it does not.
   */
  private double relaxedLowerBound(double[] start) {
    Relaxation brief =
        Relaxation.forLowerBound(
            problem, objectives, start, problem.optimalityGap(), LOWER_BOUND_ITERATIONS);
    boolean loose =
        brief.descent().value() - brief.lowerBound() > MULTIMODAL_SPREAD
            && problem.targetCount() <= FEW_TARGETS;
    return loose
        ? Math.max(
            brief.lowerBound(),
            Relaxation.forLowerBound(
                    problem,
                    objectives,
                    brief.descent().point(),
                    problem.optimalityGap(),
                    10 * LOWER_BOUND_ITERATIONS)
                .lowerBound())
        : brief.lowerBound();
  }

  /**
   * Minimises the mean trace over samples of the positions to this tolerance, and returns the best
   * of the starts.
   */
  Descent solveSampled(double @Nullable [] warm, double tolerance) {
    Descent best =
        descend(
            objective,
            warm != null ? warm : starts().balanced(),
            warm != null ? 0 : RESTART_HANDOVER,
            tolerance);
    for (int tried = 1; tried < Objects.requireNonNullElse(options.starts(), 1); tried++) {
      Descent other = descend(objective, starts().balanced(), RESTART_HANDOVER, tolerance);
      best = other.value() < best.value() ? other : best;
    }
    return best;
  }

  private boolean isCostly() {
    return problem.targetCount() > (snapshots > 1 ? FEW_TARGETS / 2 : FEW_TARGETS);
  }

  private boolean isWorthAnotherStart(int tried, double gap, double scatter) {
    int maxStarts =
        isCostly()
                || problem.frequencyCount() > FEW_FREQUENCIES
                || problem.instants() > FEW_INSTANTS
            ? COSTLY_STARTS
            : scatter > MULTIMODAL_SPREAD ? MULTIMODAL_STARTS : STARTS;
    return tried < maxStarts
        && !(gap < problem.optimalityGap())
        && !(tried >= AGREEING_STARTS && scatter < AGREEMENT);
  }

  private Descent descend(Objective own, double[] start, int handover, double tolerance) {
    Descent descent = new Descent(own, start, options.maxIterations());
    Stepper smgd = new ConjugateGradient(options.direction());
    return paperOnly
        ? descent.run(smgd, problem.tolerance())
        : descent.run(smgd, HANDOVER_TOLERANCE, handover).run(new QuasiNewton(), tolerance);
  }

  private Descent finish(Descent descent) {
    return paperOnly ? descent : descent.resume(problem.tolerance());
  }
}
