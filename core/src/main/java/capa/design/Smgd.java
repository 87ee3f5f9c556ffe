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
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * SMGD at known positions, restarted until the certificate or the restarts' agreement shows that
 * there is no more to gain.
 */
final class Smgd {
  /** With a finish, SMGD hands over once a few iterations gain less than this share. */
  private static final double SLOW = 1e-2;

  private static final int FIRST_HANDOVER = 20;
  private static final int RESTART_HANDOVER = 2;

  /** The relative decrease at which a descent has shown which minimum it is heading for. */
  private static final double SCOUTING = 1e-4;

  /** Traces this near each other, or their floor, count as equal. */
  private static final double SAME = 3e-4;

  /** So many starts that all end alike show that no other minimum is worth finding. */
  private static final int UNANIMOUS = 8;

  /** Scouts stop short, and so end up to this far apart on the way to minima that are the same. */
  private static final double ALIKE = 2e-3;

  /** The share of the targets whose phases a hop from the best minimum draws anew. */
  private static final double HOP = 0.4;

  private static final int STARTS = 24;

  /** Minima that differ by this much are a sign of many more, with small basins. */
  private static final double RUGGED = 0.03;

  private static final int RUGGED_STARTS = 80;

  /** For more than a few targets, whose minima are alike. */
  private static final int COSTLY_STARTS = 4;

  private static final int FEW_TARGETS = 16;

  /**
   * With more frequencies than this, they stand in for each other's snapshots, and the minima are
   * alike too.
   */
  private static final int FEW_FREQUENCIES = 16;

  private static final int FLOOR_ITERATIONS = 30;

  /**
   * One current for more targets than this seldom proves its own floor, so the relaxation runs
   * beside the restarts.
   */
  private static final int TIGHT_TARGETS = 4;

  private final WhitenedProblem problem;
  private final DesignOptions options;
  private final int snapshots;
  private final boolean pure;
  private final Objective objective;
  private final Starts starts;

  Smgd(WhitenedProblem problem, Scenario scenario) {
    this.problem = problem;
    options = scenario.design();
    snapshots = scenario.snapshots();
    pure = options.finish() == DesignOptions.Finish.NONE;
    objective = problem.objective(snapshots);
    starts = new Starts(problem, snapshots, pure ? scenario.seed() : 0);
  }

  Solution solve(double @Nullable [] warm) {
    double[] start = warm != null ? warm : pure ? starts.random() : starts.balanced();

    if (snapshots > 1 || problem.frequencyCount() > 1 || problem.targetCount() <= TIGHT_TARGETS) {
      Solution found = search(() -> finish(descend(objective, start, FIRST_HANDOVER, SCOUTING)));
      return found.descent().value() - found.floor() > SAME
          ? withFloor(found, relaxedFloor(found.descent().point()))
          : found;
    }
    Descent first = descend(objective, start, FIRST_HANDOVER, SCOUTING);
    double[] rough = first.point();
    Work.Both<Solution, Double> both =
        Work.both(true, () -> search(() -> finish(first)), () -> relaxedFloor(rough));
    return withFloor(both.first(), both.second());
  }

  private static Solution withFloor(Solution found, double floor) {
    return new Solution(found.descent(), found.starts(), Math.max(found.floor(), floor));
  }

  /** The best of the starts, with the floor that it proves itself. */
  private Solution search(Supplier<Descent> fromStart) {
    List<Descent> opening = opening(fromStart);
    Descent first = opening.get(0);
    double floor = Certificate.floor(problem, first.point());
    Integer asked = options.starts();
    Descent best = first;
    double worst = first.value();
    int tried = 1;
    for (;
        asked != null
            ? tried < asked
            : isWorthAnotherStart(tried, best.value() - floor, worst - best.value());
        tried++) {
      boolean hop = tried > UNANIMOUS && tried % 2 == 0 && Double.isFinite(best.value());
      Descent other =
          tried < opening.size()
              ? opening.get(tried)
              : scout(objective, hop ? starts.near(best.point(), HOP) : starts.balanced());
      worst = Math.max(worst, other.value());
      best = other.value() < best.value() ? other : best;
    }
    if (best != first) {
      floor = Math.max(floor, Certificate.floor(problem, finish(best).point()));
    }
    return new Solution(best, tried, floor);
  }

  /** The first start, finished; for a costly scene also the next few, on all cores. */
  private List<Descent> opening(Supplier<Descent> first) {
    List<double[]> points = new ArrayList<>();
    int count =
        Math.min(COSTLY_STARTS, Objects.requireNonNullElse(options.starts(), COSTLY_STARTS));
    while (isCostly() && 1 + points.size() < count) {
      points.add(starts.balanced());
    }
    return Work.map(
        1 + points.size(),
        true,
        i -> i == 0 ? first.get() : scout(problem.objective(snapshots), points.get(i - 1)));
  }

  private Descent scout(Objective own, double[] start) {
    return descend(
        own,
        start,
        RESTART_HANDOVER,
        own.coordinates() == Coordinates.POLAR ? SCOUTING : SCOUTING / 20);
  }

  /**
   * A short run at the relaxation proves most of its floor; a small scene gets a longer one if not.
   */
  private double relaxedFloor(double[] start) {
    Relaxation brief = Relaxation.solve(problem, start, SAME, FLOOR_ITERATIONS);
    boolean loose =
        brief.descent().value() - brief.floor() > RUGGED && problem.targetCount() <= FEW_TARGETS;
    return loose
        ? Math.max(
            brief.floor(),
            Relaxation.solve(problem, brief.descent().point(), SAME, 10 * FLOOR_ITERATIONS).floor())
        : brief.floor();
  }

  /** The best of some starts on a mean over samples, to this tolerance. */
  Descent solveSampled(double @Nullable [] warm, double tolerance) {
    Descent best =
        descend(
            objective,
            warm != null ? warm : starts.balanced(),
            warm != null ? 0 : RESTART_HANDOVER,
            tolerance);
    for (int tried = 1; tried < Objects.requireNonNullElse(options.starts(), 1); tried++) {
      Descent other = descend(objective, starts.balanced(), RESTART_HANDOVER, tolerance);
      best = other.value() < best.value() ? other : best;
    }
    return best;
  }

  private boolean isCostly() {
    return problem.targetCount() > (snapshots > 1 ? FEW_TARGETS / 2 : FEW_TARGETS);
  }

  private boolean isWorthAnotherStart(int tried, double gap, double scatter) {
    int most =
        isCostly() || problem.frequencyCount() > FEW_FREQUENCIES
            ? COSTLY_STARTS
            : scatter > RUGGED ? RUGGED_STARTS : STARTS;
    return tried < most && !(gap < SAME) && !(tried >= UNANIMOUS && scatter < ALIKE);
  }

  private Descent descend(Objective own, double[] start, int handover, double tolerance) {
    Descent descent = new Descent(own, start, options.maxIterations());
    Stepper smgd = new ConjugateGradient(options.direction());
    return pure
        ? descent.run(smgd, problem.tolerance())
        : descent.run(smgd, SLOW, handover).run(new QuasiNewton(), tolerance);
  }

  private Descent finish(Descent descent) {
    return pure ? descent : descent.resume(problem.tolerance());
  }
}
