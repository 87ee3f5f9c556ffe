package capa.design;

import capa.current.ExcitationKind;
import capa.integration.Integrator;
import capa.model.IsolatedTarget;
import capa.model.Physics;
import capa.planning.Planner;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Scene;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Looks for a basis and a number of snapshots that would give a far lower trace than a design's.
 * The design's certified lower bound cannot show this, because it holds only within its basis.
 *
 * <p>A closed-form estimate rules out most scenes in microseconds. For the rest, a short design
 * with the other options is run, so a trace that is reported has really been reached.
 */
final class BetterOptions {
  /** Other options are reported if they lower the trace by more than this factor. */
  private static final double WORTH_REPORTING = 10;

  /** A descent gains nearly all that it will gain within this many iterations. */
  private static final int TRIAL_ITERATIONS = 30;

  private BetterOptions() {}

  /**
   * Whether other options may be worth reporting, judged by the design of free amplitude in a
   * basis. If positions are uncertain, the trace is not what the design minimises, so it is not
   * compared.
   */
  static boolean mayExist(Scenario scenario, Physics physics, Draft draft) {
    if (ExcitationKind.of(scenario) != ExcitationKind.OPTIMISED
        || scenario.design().current() != null
        || scenario.scene().hasSpread()) {
      return false;
    }
    return allowsMuchLess(draft, draft.trace)
        && draft.trace > WORTH_REPORTING * estimatedLeastTrace(scenario, physics, draft);
  }

  /**
   * In the derivative basis, the lower bound holds for all currents and any number of them.
   * Snapshots that are sent in turn change the times, but too little to matter here.
   */
  private static boolean allowsMuchLess(Draft draft, double trace) {
    Double lowerBound = draft.basis == BasisKind.DERIVATIVE ? draft.lowerBound : null;
    return lowerBound == null || trace > WORTH_REPORTING * lowerBound;
  }

  /**
   * The least trace if the targets did not disturb each other. A target that gets the power p has
   * the trace c/p, and the least sum of these for a total power P is (Σ √c)² / P. Targets that
   * share a beam use the same power more than once, so P is what the design delivers to them.
   */
  private static double estimatedLeastTrace(Scenario scenario, Physics physics, Draft draft) {
    Scene scene = scenario.scene();
    // Evenly spread times have a twelfth of the squared duration as their variance.
    double lever =
        scene.timing() == null
            ? 0
            : Math.sqrt(12) * scenario.design().horizon() / physics.duration();
    List<IsolatedTarget> targets = IsolatedTarget.at(physics, scene.positions());
    double sumOfRoots = 0;
    double power = 0;
    for (int n = 0; n < targets.size(); n++) {
      IsolatedTarget target = targets.get(n);
      double echoPerPower =
          scene.targets().get(n).reflection().absSquared()
              * target.transmitEnergy()
              * target.receiveEnergy();
      sumOfRoots += Math.sqrt(target.leastTrace(lever) / echoPerPower);
      power += draft.illuminationEnergies[n] / target.transmitEnergy();
    }
    double root = sumOfRoots / scene.channelGain();
    return scene.noise() / scene.samples() / 2 * root * root / Math.max(power, scene.power());
  }

  /** Tries the derivative basis with more and more snapshots, and warns of the first to succeed. */
  static Optional<Notice> search(Scenario scenario, double trace) {
    int own = scenario.snapshots() - scenario.scene().users().size();
    int snapshots = scenario.basis() == BasisKind.DERIVATIVE ? own + 1 : Math.max(2, own);
    while (snapshots <= Limits.SNAPSHOTS) {
      Draft trial;
      try {
        trial = design(withOptions(scenario, snapshots));
      } catch (RejectedException e) {
        // Options that exceed a limit are of no use to the user.
        return Optional.empty();
      }
      if (trace > WORTH_REPORTING * trial.trace) {
        return Optional.of(warning(scenario, trace, snapshots, trial.trace));
      }
      if (snapshots == Limits.SNAPSHOTS || !allowsMuchLess(trial, trace)) {
        break;
      }
      snapshots = Math.min(2 * snapshots, Limits.SNAPSHOTS);
    }
    return Optional.empty();
  }

  private static Draft design(Scenario trial) {
    return new Designer(trial)
        .optimise(Integrator.integrate(trial.designedFor(), Planner.plan(trial)));
  }

  private static Scenario withOptions(Scenario scenario, int snapshots) {
    DesignOptions own = scenario.design();
    DesignOptions defaults = DesignOptions.DEFAULT;
    return scenario.withDesign(
        new DesignOptions(
            defaults.method(),
            defaults.direction(),
            defaults.finish(),
            snapshots,
            BasisKind.DERIVATIVE,
            List.of(),
            1,
            TRIAL_ITERATIONS,
            null,
            null,
            own.steering(),
            own.amplitude(),
            own.phaseBits(),
            null,
            own.horizon()));
  }

  private static Notice warning(Scenario scenario, double trace, int snapshots, double better) {
    String basis = scenario.basis().name().toLowerCase(Locale.ROOT);
    String scope =
        scenario.basis() == BasisKind.DERIVATIVE
            ? ""
            : "; design.lowerBound covers only the " + basis + " basis";
    return Notice.of(
        "better-options",
        "design",
        "could be %.0f times better at the same power: design.snapshots %d with design.basis derivative reaches a trace of about %.3g m², against %.3g m² here%s",
        trace / better,
        snapshots,
        better,
        trace,
        scope);
  }
}
