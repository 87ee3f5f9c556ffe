package capa.planning;

import capa.current.ExcitationKind;
import capa.current.PathAnchors;
import capa.model.ArrayGeometry;
import capa.model.Physics;
import capa.model.SampleTimes;
import capa.model.TimeRule;
import capa.model.Trajectory;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import capa.scene.Timing;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The sizes that motion gives a valid scenario's work, with their limits and warnings. */
final class MotionPlan {
  /** The most entries in the tables that a design, or a bound at one frequency, holds: 256 MB. */
  private static final double MAX_ENTRIES = 16e6;

  private final Scenario scenario;
  private final Scene scene;
  private final Physics physics;

  private MotionPlan(Scenario scenario, Physics physics) {
    this.scenario = scenario;
    scene = scenario.scene();
    this.physics = physics;
  }

  /** How many instants stand for the pulses on the paths aimed at; 1 without a timing. */
  static int instants(Scenario scenario) {
    Scene scene = scenario.scene();
    return scene.timing() == null
        ? 1
        : new MotionPlan(scenario, Physics.of(scene)).instants(Trajectory.aimedAt(scene));
  }

  /** The basis functions on the anchors along the paths. */
  static int functions(Scenario scenario) {
    return scenario.scene().timing() == null
        ? 0
        : PathAnchors.of(scenario, Physics.of(scenario.scene())).size()
            * scenario.basis().functionsPerTarget();
  }

  /** The snapshots in each pulse at each frequency. */
  static int snapshots(Scenario scenario) {
    Scene scene = scenario.scene();
    return switch (ExcitationKind.of(scenario)) {
      case EMITTED -> 1;
      case ORTHOGONAL -> (int) ArrayGeometry.of(scene, scene.tx()).halfWavelengthGrid().count();
      default -> scenario.snapshots();
    };
  }

  /** Refuses paths that would need too much work, and warns of ambiguous velocities. */
  static void check(Scenario scenario, Physics physics, List<Notice> warnings) {
    Timing timing = scenario.scene().timing();
    if (timing != null) {
      MotionPlan plan = new MotionPlan(scenario, physics);
      plan.requireWithinLimits();
      plan.warnOfAmbiguity(timing, warnings);
    }
  }

  private int instants(List<Trajectory> paths) {
    return TimeRule.size(
        physics,
        SampleTimes.of(scene, snapshots(scenario)),
        paths,
        scenario.quadrature().tolerance());
  }

  private void requireWithinLimits() {
    Violations violations = new Violations();
    long snapshots = snapshots(scenario);
    violations.require(
        snapshots * scene.samples() <= Limits.ECHO_SAMPLES,
        "too-many-pulses",
        "samples",
        "gives %d pulses of %d snapshots, but the limit on their product is %d",
        scene.samples(),
        snapshots,
        Limits.ECHO_SAMPLES);
    violations.throwIfAny();
    int targets = scene.targets().size();
    int fastest =
        IntStream.range(0, targets)
            .boxed()
            .max(Comparator.comparingDouble(n -> crossing(scene.targets().get(n))))
            .orElseThrow();
    String field = "targets[" + fastest + "].velocity";
    int along = functions(scenario);
    violations.require(
        along <= Limits.SPREAD_FUNCTIONS,
        "path-too-long",
        field,
        "crosses so many beams that the paths need %d further basis functions, but the limit is %d; shorten the pulses, or set design.basis to matched or phase",
        along,
        Limits.SPREAD_FUNCTIONS);
    violations.throwIfAny();
    int instants =
        Math.max(instants(Trajectory.aimedAt(scene)), instants(Trajectory.actual(scene)));
    double rows = (double) physics.parameters().rows() * targets;
    double entries = instants * (rows * rows + snapshots * (rows + targets * targets));
    if (ExcitationKind.of(scenario) == ExcitationKind.OPTIMISED) {
      long frequencies = scenario.designedFor().scene().frequencies().size();
      long functions = along + (long) targets * scenario.basis().functionsPerTarget();
      entries = frequencies * (entries + instants * rows * functions + functions * functions);
      violations.require(
          frequencies * snapshots * functions <= Limits.WEIGHTS,
          "too-large",
          "band",
          "gives the design %d weights along the targets' paths, but the limit is %d; use fewer frequencies or snapshots, or set design.steering to carrier",
          frequencies * snapshots * functions,
          Limits.WEIGHTS);
    }
    violations.require(
        entries <= MAX_ENTRIES,
        "too-large",
        "timing",
        "needs %d instants along the targets' paths, which take %.3g numbers, but the limit is %.3g; use a shorter train of pulses, or fewer targets, snapshots or frequencies",
        instants,
        entries,
        MAX_ENTRIES);
    violations.throwIfAny();
  }

  /** The length of a target's path over its range, which tells how many beams it may cross. */
  private double crossing(Target target) {
    return physics.path(target).length()
        / target.position().distanceTo(physics.arrays().get(0).centre());
  }

  /**
   * The phase turns by over half a cycle between pulses if the wave's path grows by over half a
   * wavelength. An unknown carrier absorbs the Doppler shift, and leaves nothing to be ambiguous.
   */
  private void warnOfAmbiguity(Timing timing, List<Notice> warnings) {
    double limit = scene.wavelength() / (2 * physics.arrays().size() * timing.interval());
    for (int n = 0; n < scene.targets().size() && !physics.parameters().hasCarrierOffset(); n++) {
      Target target = scene.targets().get(n);
      double aimed = radialSpeed(target.position(), target.velocity());
      double fastest =
          Math.max(aimed, radialSpeed(target.actualPosition(), target.actualVelocity()));
      if (fastest > limit) {
        warnings.add(
            Notice.of(
                "velocity-ambiguous",
                "targets["
                    + n
                    + (aimed > limit || target.trueVelocity() == null
                        ? "].velocity"
                        : "].trueVelocity"),
                "has a radial speed of %.4g m/s, but pulses %.4g s apart cannot tell speeds beyond ±%.4g m/s from slower ones; keep timing.interval under %.3g s",
                fastest,
                timing.interval(),
                limit,
                timing.interval() * limit / fastest));
      }
    }
  }

  /** The mean over the arrays of the speed away from each, without its sign. */
  private double radialSpeed(Point position, Point velocity) {
    return Math.abs(
        physics.arrays().stream()
            .mapToDouble(array -> array.frame(position).along().dot(velocity))
            .average()
            .orElseThrow());
  }
}
