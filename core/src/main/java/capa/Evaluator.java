package capa;

import capa.bound.Bound;
import capa.bound.Bounds;
import capa.bound.Spreads;
import capa.current.Current;
import capa.current.Illumination;
import capa.design.Design;
import capa.estimation.Echo;
import capa.estimation.Estimate;
import capa.estimation.Estimation;
import capa.estimation.Estimator;
import capa.estimation.Neighbourhood;
import capa.estimation.Reception;
import capa.estimation.Transmitter;
import capa.geometry.ScenarioCheck;
import capa.integration.Integrator;
import capa.matrix.Assignment;
import capa.quadrature.Grid;
import capa.quadrature.Plan;
import capa.scenario.EstimationOptions.Search;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Complex;
import capa.scene.Plane;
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

  static Outcome evaluate(Scenario scenario, Plan plan, Design design) {
    Scene scene = scenario.scene();
    Current current = current(scenario, design);
    List<Point> truth = scene.actualPositions();
    // The plan's nodes suit only a basis that capa has chosen itself.
    Grid nodes =
        design.anchors().isEmpty() || scenario.design().maxIterations() == 0
            ? current.nodesFor(
                truth, scenario.quadrature().tolerance(), Integrator.fieldOfGivenCurrent(scenario))
            : Grid.of(scene, scene.tx(), plan.tx());
    // The design has already warned of poor conditioning.
    Bound bound =
        Bounds.of(
            scene,
            truth,
            Integrator.receiveGram(scene, plan, truth),
            Illumination.at(scene, nodes, current, truth),
            new ArrayList<>());
    if (scenario.tracking().look() != null) {
      // A tracking loop's echo comes from outside, and its next step is waiting.
      return new Outcome(bound, null, null, null);
    }
    Plane plane = scenario.design().beamPattern();
    return new Outcome(
        bound,
        scene.hasSpread() ? Spreads.of(scenario, current) : null,
        plane == null ? null : Illumination.beamPattern(scene, current, plane),
        simulate(scenario, current));
  }

  private static @Nullable Estimation simulate(Scenario scenario, Current current) {
    Search search = scenario.estimation().search();
    if (search == Search.NONE) {
      return null;
    }
    World world = new World(scenario, current);
    Reception recording =
        search == Search.BLIND
            ? world.recordCells(scenario.estimation().grid(), "estimation.grid")
            : world.recordNear(Neighbourhood.of(scenario));
    return withErrors(
        estimate(withoutTruth(scenario), recording, current), scenario.scene().actualPositions());
  }

  static Estimation locate(Scenario scenario, Echo echo, @Nullable Design design) {
    ScenarioCheck.require(scenario, false);
    if (scenario.estimation().search() == Search.NONE) {
      throw new RejectedException(
          new Notice(
              "does-not-apply", "estimation.search", "is none, but locating needs local or blind"));
    }
    if (design != null) {
      ScenarioCheck.requireCurrent(scenario, design.anchors(), design.weights());
    }
    if (design != null && design.weights().rows() != echo.samples().rows()) {
      throw new RejectedException(
          Notice.of(
              "wrong-shape",
              "echo",
              "has %d snapshots, but the design has %d; set design.snapshots to match",
              echo.samples().rows(),
              design.weights().rows()));
    }
    Estimation estimation =
        estimate(
            withoutTruth(scenario),
            Reception.of(scenario, echo),
            design == null ? null : current(scenario, design));
    List<Target> targets = scenario.scene().targets();
    return targets.stream().allMatch(target -> target.truePosition() != null)
        ? withErrors(estimation, scenario.scene().actualPositions())
        : estimation;
  }

  private static Estimation estimate(
      Scenario scenario, Reception recording, @Nullable Current sent) {
    Scene scene = scenario.scene();
    Estimator estimator =
        new Estimator(
            recording,
            scene.rx(),
            scenario.estimation(),
            sent == null ? null : new Transmitter(scene, sent));
    return scenario.estimation().search() == Search.BLIND || scene.targets().isEmpty()
        ? estimator.blind()
        : estimator.local(Neighbourhood.of(scenario));
  }

  static Current current(Scenario scenario, Design design) {
    return Current.of(scenario, design.anchors(), design.weights());
  }

  private static Scenario withoutTruth(Scenario scenario) {
    Complex unknown = new Complex(Double.NaN, Double.NaN);
    return scenario.withScene(
        scenario
            .scene()
            .withTargets(
                scenario.scene().targets().stream()
                    .map(
                        target ->
                            new Target(target.position(), unknown, null, target.uncertainty()))
                    .toList()));
  }

  private static Estimation withErrors(Estimation found, List<Point> truth) {
    List<Estimate> estimates = new ArrayList<>(found.targets());
    int[] partners =
        found.search() == Search.LOCAL && !truth.isEmpty()
            ? IntStream.range(0, estimates.size()).toArray()
            : Assignment.nearest(estimates.stream().map(Estimate::position).toList(), truth);
    for (int n = 0; n < partners.length; n++) {
      Estimate estimate = estimates.get(n);
      if (partners[n] >= 0) {
        estimates.set(
            n,
            new Estimate(
                estimate.position(),
                estimate.reflection(),
                estimate.covariance(),
                estimate.strength(),
                estimate.position().minus(truth.get(partners[n]))));
      }
    }
    return new Estimation(
        found.search(),
        List.copyOf(estimates),
        found.currentKnown(),
        found.residual(),
        found.spectra(),
        found.map(),
        found.warnings());
  }
}
