package capa.planning;

import capa.model.ArrayGeometry;
import capa.model.Trajectory;
import capa.scenario.Limits;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.SnapshotOrder;
import capa.scene.Target;
import capa.scene.Timing;
import java.util.Map;

/**
 * Checks the timing, the targets' velocities and the options that need them. The map of arrays is
 * empty if those are invalid.
 */
record MotionCheck(Scenario scenario, Map<String, ArrayGeometry> arrays, Violations violations) {
  private static final double MAX_SECONDS = 1e7;

  void run() {
    Scene scene = scenario.scene();
    Timing timing = scene.timing();
    boolean timed = timing != null && timing(timing);
    for (int n = 0; n < Math.min(scene.targets().size(), Limits.TARGETS); n++) {
      Target target = scene.targets().get(n);
      String field = "targets[" + n + "].";
      double duration = timed ? Trajectory.duration(scene) : 0;
      boolean valid =
          target.velocity().length() == 0
              || path(
                  field + "velocity",
                  new Trajectory(target.position(), target.velocity(), duration));
      if (target.trueVelocity() != null || (valid && timed && target.truePosition() != null)) {
        path(
            field + (target.trueVelocity() != null ? "trueVelocity" : "velocity"),
            new Trajectory(target.actualPosition(), target.actualVelocity(), duration));
      }
    }
    double horizon = scenario.design().horizon();
    if (horizon != 0 && hasTiming("design.horizon")) {
      violations.positive("design.horizon", horizon, 0, MAX_SECONDS);
    }
    Double maxSpeed = scenario.estimation().maxSpeed();
    if (maxSpeed != null && hasTiming("estimation.maxSpeed")) {
      violations.positive("estimation.maxSpeed", maxSpeed, 0, 1e12);
    }
  }

  private boolean hasTiming(String field) {
    return violations.require(
        scenario.scene().timing() != null,
        "does-not-apply",
        field,
        "needs timing, without which the targets keep still; give timing.interval, the time between pulses, and their number in samples");
  }

  /** Tells whether the times of the pulses are valid. */
  private boolean timing(Timing timing) {
    Scene scene = scenario.scene();
    violations.require(
        timing.order() != SnapshotOrder.IN_TURN || scene.users().isEmpty(),
        "does-not-apply",
        "timing.order",
        "is in-turn, but the users' streams are sent together; set it to at-once");
    violations.appliesIf(
        scene.isOneWay() || !timing.carrierKnown(),
        "timing.carrier",
        "a one-way link; a radar knows its own carrier");
    boolean spaced = violations.positive("timing.interval", timing.interval(), 1e-15, MAX_SECONDS);
    return scene.samples() >= 1
        && violations.require(
            scene.samples() > 1,
            "too-few-pulses",
            "samples",
            "is 1, but with timing it is the number of pulses, and a velocity needs at least 2")
        && violations.require(
            scene.samples() <= Limits.PULSES,
            "too-many-pulses",
            "samples",
            "is %d, but with timing it is the number of pulses, and the limit is %d",
            scene.samples(),
            Limits.PULSES)
        && spaced;
  }

  private boolean path(String field, Trajectory path) {
    double speed = scenario.scene().speed();
    return hasTiming(field)
        && violations.finite(field, path.velocity().toArray())
        && violations.require(
            arrays.isEmpty() || path.velocity().length() < speed,
            "out-of-range",
            field,
            "is %.4g m/s, but a target must be far slower than the wave, whose speed is %.4g m/s",
            path.velocity().length(),
            speed)
        && (path.length() == 0
            || arrays.entrySet().stream()
                .allMatch(entry -> keepsClear(field, path, entry.getKey(), entry.getValue())));
  }

  private boolean keepsClear(String field, Trajectory path, String name, ArrayGeometry array) {
    double least = array.isRectangle() ? 0 : Violations.COINCIDENT * array.wavelength();
    // A position that is at fault itself has its own error.
    return path.clearance(array) > least
        || !(new Trajectory(path.middle(), Point.ZERO, 0).clearance(array) > least)
        || violations.require(
            false,
            array.isRectangle() ? "behind-aperture" : "on-element",
            field,
            "takes the target %s %s during the %.4g s of the pulses; change its path, or shorten the pulses",
            array.isRectangle() ? "behind the plane of" : "through an element of",
            name,
            path.duration());
  }
}
