package capa.planning;

import capa.model.KnownAxes;
import capa.model.Parameters;
import capa.model.Physics;
import capa.model.SampleTimes;
import capa.scenario.Region;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Target;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Checks that an otherwise valid scenario leaves something to estimate, and has at least as many
 * samples as unknowns.
 */
record UnknownsCheck(Scenario scenario, Violations violations) {

  void run() {
    Scene scene = scenario.scene();
    List<Axis> known = KnownAxes.of(scenario);
    if (!violations.require(
        known.size() < 3, "nothing-unknown", "known", "leaves no coordinate to find")) {
      return;
    }
    for (int n = 0; n < scene.targets().size(); n++) {
      target("targets[" + n + "]", scene.targets().get(n), known);
    }
    if (scene.rx().shape() instanceof Shape.Discrete) {
      samples(Physics.of(scene.withKnown(known)));
    }
  }

  private void target(String field, Target target, List<Axis> known) {
    Region region = scenario.estimation().region();
    double rounding = 1e-9 * scenario.scene().wavelength();
    for (Axis axis : known) {
      String name = axis.name().toLowerCase(Locale.ROOT);
      double given = target.position().along(axis);
      violations.require(
          Math.abs(target.actualPosition().along(axis) - given) <= rounding,
          "off-known-axis",
          field + ".truePosition",
          "has another %s than position, but %s is known",
          name,
          name);
      boolean aimedOff = Math.abs(target.velocity().along(axis)) > rounding;
      violations.require(
          !aimedOff && Math.abs(target.actualVelocity().along(axis)) <= rounding,
          "off-known-axis",
          field + (aimedOff ? ".velocity" : ".trueVelocity"),
          "moves the target along %s, but %s is known; make it 0 there, or change known",
          name,
          name);
      if (region != null && region.knownAxes().contains(axis)) {
        violations.require(
            Math.abs(region.along(axis).min() - given) <= rounding,
            "off-known-axis",
            field + ".position",
            "has %s = %s m, but estimation.region says that it is %s m",
            name,
            given,
            region.along(axis).min());
      }
    }
    Covariance spread = target.uncertainty();
    violations.require(
        spread == null || !target.hasSpread() || spread.without(known).trace() > 0,
        "off-known-axis",
        field + ".positionCovariance",
        "is uncertain only along axes that are known");
  }

  private void samples(Physics physics) {
    Parameters parameters = physics.parameters();
    long snapshots =
        (long) MotionPlan.snapshots(scenario) * SampleTimes.of(scenario.scene(), 1).pulseCount();
    long elements =
        scenario.scene().rx().shape() instanceof Shape.Elements listed
            ? Set.copyOf(listed.elements()).size()
            : physics.rx().halfWavelengthGrid().count();
    long numbers = 2 * elements * snapshots * physics.frequencyCount();
    long unknowns =
        Math.max(1, scenario.scene().targets().size())
            * (2L * parameters.groups() + parameters.derivatives());
    violations.require(
        numbers >= unknowns,
        "too-few-elements",
        "rx",
        "has elements in %d places, which give %d real numbers, but the targets' coordinates and gains are %d unknowns; add elements, snapshots or coherent frequencies, or list an axis in known",
        elements,
        numbers,
        unknowns);
  }
}
