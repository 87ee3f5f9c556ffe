package capa.design;

import capa.bound.Bounds;
import capa.bound.Response;
import capa.current.Basis;
import capa.current.MovedDesign;
import capa.current.Recipe;
import capa.integration.Factors;
import capa.integration.Integrals;
import capa.integration.Integrator;
import capa.manifold.StopReason;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.physics.Physics;
import capa.scenario.Anchor;
import capa.scenario.DesignOptions;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.List;

/** The optimisation stage: from the integrals to a current at the scene's power. */
public final class Designer {
  private final Scenario scenario;
  private final Scene scene;
  private final Physics physics;
  private final List<Anchor> anchors;
  private final List<Factors> factors;

  private Designer(Scenario scenario, Integrals integrals) {
    this.scenario = scenario;
    scene = scenario.scene();
    physics = Physics.of(scene);
    anchors = integrals.anchors();
    factors = Integrator.completed(scenario, physics, integrals);
  }

  public static Design design(Scenario scenario, Integrals integrals) {
    Design design = new Designer(scenario.designedFor(), integrals).design();
    return scenario.design().steering() == DesignOptions.Steering.CARRIER
        ? acrossBand(scenario, design)
        : design;
  }

  /**
   * The carrier's design with the trace that it has when sent at every frequency, for which its
   * floor does not hold.
   */
  private static Design acrossBand(Scenario scenario, Design design) {
    Physics physics = Physics.of(scenario.scene());
    List<Point> positions = scenario.scene().positions();
    double tolerance = scenario.quadrature().tolerance();
    List<Response> responses =
        Response.all(
            physics,
            physics.rx().nodesFor(positions, physics.finest(), tolerance, "band"),
            Currents.of(scenario, physics, design).within(positions, tolerance, "band"),
            positions);
    double trace =
        Bounds.of(scenario.scene(), physics, positions, responses, new ArrayList<>()).trace();
    return new Design(
        design.method(),
        design.basis(),
        design.anchors(),
        design.weights(),
        design.iterations(),
        design.history(),
        design.stopReason(),
        design.starts(),
        trace,
        null,
        design.warnings(),
        design.frequencies());
  }

  private Design design() {
    Recipe recipe = Recipe.of(scenario);
    Found found =
        switch (recipe) {
          case OPTIMISED -> new Optimiser(scenario, physics, anchors, factors).run();
          case FIXED -> {
            ComplexMatrix weights =
                ComplexMatrix.ofRows(scenario.snapshots(), scenario.design().weights())
                    .normalised();
            yield Found.given(
                physics.perFrequency(f -> Basis.of(physics, f, anchors).centredWeights(weights)));
          }
          // The integrals are those of the currents themselves, which need only their scale.
          case EMITTED, ORTHOGONAL, RANDOM, MOVED ->
              Found.given(
                  factors.stream()
                      .map(part -> ComplexMatrix.identity(part.basisGram().rows()))
                      .toList());
        };
    List<ComplexMatrix> weights =
        physics.perFrequency(f -> atPower(found.weights().get(f), factors.get(f), recipe));
    List<Notice> warnings = new ArrayList<>();
    double trace =
        Bounds.of(
                scene,
                physics,
                scene.positions(),
                physics.perFrequency(
                    f ->
                        new Response(
                            factors.get(f).receiveGram(),
                            weights.get(f).times(factors.get(f).transmit().transpose()))),
                warnings)
            .trace();
    if (found.stopReason() == StopReason.MAX_ITERATIONS) {
      warnings.add(
          Notice.of(
              "not-converged",
              "design.maxIterations",
              "the trace was still falling after %d iterations; the bound holds for this current, but a better one exists",
              found.logarithms().size() - 1));
    }
    List<Double> history =
        found.logarithms().isEmpty()
            ? List.of(trace)
            : found.logarithms().stream().map(this::inSquareMetres).toList();
    Double floor = found.floor();
    Beams beams = beams(recipe, weights);
    return new Design(
        recipe == Recipe.EMITTED ? DesignOptions.Method.NONE : scenario.design().method(),
        scenario.basis(),
        beams.anchors,
        beams.weights,
        history.size() - 1,
        history,
        found.stopReason(),
        found.starts(),
        trace,
        floor == null ? null : Double.valueOf(Math.min(trace, inSquareMetres(floor))),
        List.copyOf(warnings),
        beams.anchors.isEmpty() ? List.of() : scene.frequencies());
  }

  /** A current as users read it. */
  private record Beams(List<Anchor> anchors, ComplexMatrix weights) {}

  private Beams beams(Recipe recipe, List<ComplexMatrix> weights) {
    return switch (recipe) {
      case FIXED, OPTIMISED ->
          new Beams(
              anchors,
              Stacks.of(
                  physics.perFrequency(
                      f -> Basis.of(physics, f, anchors).cartesianWeights(weights.get(f)))));
      case MOVED -> {
        MovedDesign moved = MovedDesign.of(scenario, physics, target -> true);
        List<ComplexMatrix> parts = Stacks.split(moved.weights(), weights.size());
        yield new Beams(
            moved.anchors(),
            Stacks.of(physics.perFrequency(f -> weights.get(f).times(parts.get(f)))));
      }
      case RANDOM -> new Beams(List.of(), weights.get(0));
      case ORTHOGONAL ->
          new Beams(List.of(), new ComplexMatrix(physics.tx().elements().count(), 0));
      case EMITTED -> new Beams(List.of(), new ComplexMatrix(1, 0));
    };
  }

  /** Scales one frequency's weights to its share of the power. */
  private ComplexMatrix atPower(ComplexMatrix weights, Factors part, Recipe recipe) {
    ComplexMatrix powers = weights.conjugate().times(part.basisGram()).times(weights.transpose());
    double power = 0;
    for (int snapshot = 0; snapshot < powers.rows(); snapshot++) {
      power += powers.get(snapshot, snapshot).re();
    }
    if (!(power > 0)) {
      throw new RejectedException(
          new Notice(
              "zero-current",
              recipe == Recipe.MOVED ? "design.warmStart.weights" : "design.weights",
              "cancel each other, so no current flows"));
    }
    return weights.times(Math.sqrt(scene.power() / factors.size() / power));
  }

  private double inSquareMetres(double logarithm) {
    return StrictMath.exp(logarithm)
        * (scene.averagedNoise() / 2 / scene.power())
        / scene.channelGain()
        / scene.channelGain();
  }
}
