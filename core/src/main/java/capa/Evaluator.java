package capa;

import capa.bound.Bound;
import capa.bound.CramerRao;
import capa.bound.DegenerateBound;
import capa.bound.SpreadSampler;
import capa.calibration.HybridBound;
import capa.current.BeamPattern;
import capa.current.Current;
import capa.current.ExcitationKind;
import capa.current.OrthogonalCurrent;
import capa.design.Currents;
import capa.design.Design;
import capa.estimation.Echo;
import capa.estimation.Estimate;
import capa.estimation.Estimation;
import capa.estimation.Estimator;
import capa.estimation.MeasurementImport;
import capa.estimation.PhaseSign;
import capa.estimation.detect.Neighbourhood;
import capa.estimation.findings.Finding;
import capa.imaging.Image;
import capa.integration.Integrals;
import capa.model.Excitation;
import capa.model.Instants;
import capa.model.KnownAxes;
import capa.model.Measurements;
import capa.model.Physics;
import capa.model.SampleTimes;
import capa.model.Trajectory;
import capa.planning.ScenarioCheck;
import capa.quadrature.Plan;
import capa.scenario.EstimationOptions.Search;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Plane;
import capa.scene.PlaneMap;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import capa.simulation.World;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The last stage: judges a design against the truth, and keeps that truth from the estimator. */
final class Evaluator {
  private Evaluator() {}

  static Outcome evaluate(
      Scenario scenario, Plan plan, Design design, @Nullable Integrals integrals) {
    Scene scene = scenario.scene();
    Physics physics = Physics.of(scene);
    Excitation excitation = Currents.excitation(scenario, physics, design);
    List<Point> truth = scene.actualPositions();
    Instants instants =
        Instants.of(
            physics,
            SampleTimes.of(scene, excitation.snapshots()),
            Trajectory.actual(scene),
            scenario.quadrature().tolerance());
    CramerRao information =
        new CramerRao(
            scene,
            physics,
            instants,
            new TrueResponses(scenario, physics, plan, instants).of(design, excitation, integrals));
    // The design has already warned of poor conditioning.
    Bound bound = information.bound(new ArrayList<>());
    if (scenario.tracking().isLook()) {
      // A tracking loop's echo comes from outside, and its next step is waiting.
      return new Outcome(bound, null, null, null);
    }
    List<Notice> warnings = new ArrayList<>();
    if (scene.targets().stream().anyMatch(Trajectory::strays)) {
      warnings.addAll(
          new DegenerateBound(
                  scene, physics, truth, information.receiveGram(), excitation.snapshots())
              .warnings(bound));
      // The design has already warned of the bound at the positions aimed at.
      warnings.removeIf(
          found ->
              design.warnings().stream()
                  .anyMatch(
                      known ->
                          known.code().equals(found.code())
                              && known.field().equals(found.field())));
    }
    Plane plane = scenario.design().beamPattern();
    List<PlaneMap> patterns =
        plane != null && excitation instanceof Current current
            ? BeamPattern.of(current, plane, scene.users().size())
            : List.of();
    World world = new World(scenario, physics, excitation);
    return new Outcome(
        scene.hasErrors() ? HybridBound.of(scene, world.silence(plan.rx()), bound) : bound,
        scene.hasSpread() ? SpreadSampler.of(scenario, physics, excitation) : null,
        patterns.isEmpty() ? null : patterns.get(0),
        simulate(world),
        patterns.stream().skip(1).toList(),
        List.copyOf(warnings));
  }

  private static @Nullable Estimation simulate(World world) {
    Scenario scenario = world.scenario();
    Search search = scenario.estimation().search();
    if (search == Search.NONE) {
      return null;
    }
    Measurements data =
        search == Search.BLIND
            ? world.recordCells(scenario.estimation().grid(), "estimation.grid")
            : world.recordNear(Neighbourhood.of(scenario, world.physics()));
    return withErrors(
        estimate(
            scenario,
            world.physics(),
            Estimator.of(
                scenario, world.physics(), data, world.excitation(), PhaseSign.CERTAIN, List.of())),
        scenario.scene());
  }

  static Estimation locate(Scenario given, Echo echo, @Nullable Design design) {
    ScenarioCheck.require(given, false);
    Scenario scenario = KnownAxes.applyTo(given);
    Scene scene = scenario.scene();
    if (scenario.estimation().search() == Search.NONE) {
      throw new RejectedException(
          new Notice(
              "does-not-apply", "estimation.search", "is none, but locating needs local or blind"));
    }
    Physics physics = Physics.of(scene);
    Excitation excitation = excitation(scenario, physics, design);
    int repeats = physics.frequencyCount() * SampleTimes.of(scene, 1).pulseCount();
    int snapshots = echo.samples().rows() / repeats;
    if (excitation != null
        && echo.samples().rows() % repeats == 0
        && excitation.snapshots() != snapshots) {
      throw new RejectedException(
          Notice.of(
              "wrong-shape",
              "echo",
              "has %d snapshots, but the design has %d; set design.snapshots to match",
              snapshots,
              excitation.snapshots()));
    }
    List<Finding> findings = new ArrayList<>();
    Measurements data =
        MeasurementImport.of(
            scene,
            physics,
            echo,
            Math.max(Limits.snapshots(scene), excitation == null ? 0 : excitation.snapshots()),
            findings);
    // Whoever lists the targets knows roughly where they are, and so would notice a mirror image.
    PhaseSign phase =
        echo.phaseStated() || !scene.targets().isEmpty() ? PhaseSign.STATED : PhaseSign.ASSUMED;
    Estimation estimation =
        estimate(
            scenario, physics, Estimator.of(scenario, physics, data, excitation, phase, findings));
    return scene.targets().stream().allMatch(target -> target.truePosition() != null)
        ? withErrors(estimation, scene)
        : estimation;
  }

  static Image image(Scenario given, Echo echo, Estimation estimation) {
    ScenarioCheck.require(given, false);
    Scenario scenario = KnownAxes.applyTo(given);
    Physics physics = Physics.of(scenario.scene());
    Measurements data =
        MeasurementImport.of(scenario.scene(), physics, echo, Integer.MAX_VALUE, new ArrayList<>());
    return Estimator.of(
            scenario,
            physics,
            data,
            excitation(scenario, physics, null),
            PhaseSign.CERTAIN,
            List.of())
        .image(estimation);
  }

  /**
   * What lit the targets of a user's echo, if that is known. Some scenarios tell it without a
   * design.
   */
  private static @Nullable Excitation excitation(
      Scenario scenario, Physics physics, @Nullable Design design) {
    ExcitationKind recipe = ExcitationKind.of(scenario);
    if (recipe == ExcitationKind.EMITTED) {
      return new Excitation.Emission(physics.frequencyCount());
    }
    if (design == null) {
      return recipe == ExcitationKind.ORTHOGONAL ? new OrthogonalCurrent(physics) : null;
    }
    ScenarioCheck.requireCurrent(
        scenario, design.method(), design.anchors(), design.weights(), design.frequencies());
    return Currents.of(scenario, physics, design);
  }

  /** Of the targets, only the positions aimed at and their uncertainty get through. */
  private static Estimation estimate(Scenario scenario, Physics physics, Estimator estimator) {
    Scene scene = scenario.scene();
    return scenario.estimation().search() == Search.BLIND || scene.targets().isEmpty()
        ? estimator.blind(scene.positions())
        : estimator.local(Neighbourhood.of(scenario, physics));
  }

  private static Estimation withErrors(Estimation found, Scene scene) {
    List<Target> truth = scene.targets();
    List<Estimate> estimates = new ArrayList<>(found.targets());
    int[] partners =
        found.search() == Search.LOCAL && !truth.isEmpty()
            ? IntStream.range(0, estimates.size()).toArray()
            : Pairing.of(estimates, scene);
    for (int n = 0; n < partners.length; n++) {
      if (partners[n] >= 0) {
        estimates.set(n, estimates.get(n).comparedWith(truth.get(partners[n])));
      }
    }
    return found.withTargets(estimates);
  }
}
