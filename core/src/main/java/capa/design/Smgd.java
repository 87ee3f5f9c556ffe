package capa.design;

import capa.manifold.ConjugateGradient;
import capa.manifold.Descent;
import capa.manifold.Objective;
import capa.manifold.QuasiNewton;
import capa.manifold.Stepper;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/**
 * SMGD at known positions, restarted until the certificate or repeated failure shows that there is
 * no more to gain.
 */
final class Smgd {
  /** The relative decrease at which the best descent stops. */
  static final double TOLERANCE = 1e-10;

  /** The same for a descent that only has to show which minimum it is heading for. */
  private static final double SCOUTING = 3e-5;

  /** With a finish, SMGD hands over after this many iterations. */
  private static final int HANDOVER = 4;

  /** A design this near its floor is not worth a restart. */
  private static final double CERTIFIED = 2e-4;

  private static final int FLOOR_ITERATIONS = 60;

  private Smgd() {}

  static Solution solve(Problem problem, Scenario scenario, double @Nullable [] warm) {
    DesignOptions options = scenario.design();
    boolean pure = options.finish() == DesignOptions.Finish.NONE;
    int snapshots = scenario.snapshots();
    Objective objective = problem.objective(snapshots);
    Starts starts = new Starts(problem, snapshots, pure ? scenario.seed() : 0);
    Descent best =
        descend(
            objective,
            warm != null ? warm : pure ? starts.random() : starts.balanced(),
            options,
            SCOUTING);
    finish(best, options);
    double floor = Certificate.floor(problem, best.point());
    Integer asked = options.starts();
    int most = asked != null ? asked : defaultStarts(problem, snapshots);
    int tried = 1;
    Descent first = best;
    for (; tried < most && (asked != null || !(best.value() - floor < CERTIFIED)); tried++) {
      boolean hop = tried % 2 == 0 && Double.isFinite(best.value());
      Descent other =
          descend(
              objective,
              hop ? starts.near(best.point(), 0.4) : starts.balanced(),
              options,
              SCOUTING);
      if (other.value() < best.value()) {
        best = other;
      }
    }
    if (best != first) {
      finish(best, options);
      floor = Math.max(floor, Certificate.floor(problem, best.point()));
    }
    if (best.value() - floor > CERTIFIED) {
      floor =
          Math.max(floor, Relaxation.solve(problem, best.point(), 1e-3, FLOOR_ITERATIONS).floor());
    }
    return new Solution(best, tried, floor);
  }

  /** SMGD from one start, then the finish if there is one. */
  static Descent descend(
      Objective objective, double[] start, DesignOptions options, double tolerance) {
    Descent descent = new Descent(objective, start, options.maxIterations());
    Stepper smgd = new ConjugateGradient(options.direction());
    if (options.finish() == DesignOptions.Finish.NONE) {
      return descent.run(smgd, TOLERANCE);
    }
    return descent.run(smgd, tolerance, HANDOVER).run(new QuasiNewton(), tolerance);
  }

  private static void finish(Descent descent, DesignOptions options) {
    if (options.finish() == DesignOptions.Finish.QUASI_NEWTON) {
      descent.run(new QuasiNewton(), TOLERANCE);
    }
  }

  private static int defaultStarts(Problem problem, int snapshots) {
    int targets = problem.targetCount();
    return targets > 16 ? 2 : snapshots > 1 ? 4 : 24;
  }
}
