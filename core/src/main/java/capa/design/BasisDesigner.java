package capa.design;

import capa.bound.CramerRao;
import capa.bound.FrequencyResponse;
import capa.current.ExcitationKind;
import capa.current.MovedDesign;
import capa.integration.Factors;
import capa.integration.Integrals;
import capa.integration.Integrator;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.model.Basis;
import capa.model.Instants;
import capa.model.Physics;
import capa.model.TimeRule;
import capa.model.Trajectory;
import capa.scenario.Anchor;
import capa.scenario.DesignOptions;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Scene;
import capa.scene.SnapshotOrder;
import capa.scene.Timing;
import java.util.List;

/** Designs a current of free amplitude from the integrals, and scales it to the scene's power. */
final class BasisDesigner {
  private final Scenario scenario;
  private final Scene scene;
  private final Physics physics;
  private final Integrals integrals;
  private final List<Anchor> anchors;
  private final List<Factors> factors;

  BasisDesigner(Scenario scenario, Integrals integrals) {
    this.scenario = scenario;
    scene = scenario.scene();
    physics = Physics.of(scene);
    this.integrals = integrals;
    anchors = integrals.anchors();
    factors = Integrator.completed(scenario, physics, integrals);
  }

  Physics physics() {
    return physics;
  }

  /** The least trace with the same snapshots and no user to serve. */
  double traceWithoutUsers() {
    Timing timing = scene.timing();
    // Without users the snapshots would by default be sent in turn.
    Timing atOnce =
        timing == null
            ? null
            : new Timing(timing.interval(), SnapshotOrder.AT_ONCE, timing.carrierKnown());
    Scenario alone =
        scenario
            .withScene(scene.withUsers(List.of()).withTiming(atOnce))
            .withDesign(
                scenario.design().withSnapshots(Math.min(Limits.SNAPSHOTS, scenario.snapshots())));
    return new BasisDesigner(alone, integrals).design().trace;
  }

  /** The problem that constraints are added to. */
  JointProblem jointProblem() {
    return JointProblem.of(scenario, physics, anchors, factors.get(0));
  }

  Draft design() {
    ExcitationKind kind = ExcitationKind.of(scenario);
    OptimisedWeights found =
        switch (kind) {
          case OPTIMISED ->
              scene.users().isEmpty()
                  ? new Optimiser(scenario, physics, anchors, factors).run()
                  : new UserOptimiser(scenario, jointProblem()).run();
          case FIXED -> {
            ComplexMatrix weights =
                ComplexMatrix.ofRows(scenario.snapshots(), scenario.design().weights())
                    .normalised();
            yield OptimisedWeights.given(
                physics.perFrequency(f -> Basis.of(physics, f, anchors).centredWeights(weights)));
          }
          // The integrals are those of the currents themselves, so only their scale is left to set.
          case EMITTED, ORTHOGONAL, RANDOM, MOVED ->
              OptimisedWeights.given(
                  factors.stream()
                      .map(part -> ComplexMatrix.identity(part.basisGram().rows()))
                      .toList());
        };
    List<ComplexMatrix> weights =
        physics.perFrequency(f -> atPower(found.weights().get(f), factors.get(f), kind));
    Draft draft =
        new Draft(
            kind == ExcitationKind.EMITTED ? DesignOptions.Method.NONE : scenario.design().method(),
            scenario.basis());
    draft.setOptimisation(found, scene);
    AnchoredWeights beams = beams(kind, weights);
    draft.anchors = beams.anchors;
    draft.weights = beams.weights;
    draft.frequencies = beams.anchors.isEmpty() ? List.of() : scene.frequencies();
    CramerRao information = information(draft, weights);
    draft.setBound(information.bound(draft.warnings), scenario.design().horizon());
    draft.illuminationEnergies = information.illuminationEnergies();
    return draft;
  }

  /**
   * The factors hold the middle of the pulses alone, so a scene with a timing is integrated anew.
   */
  private CramerRao information(Draft draft, List<ComplexMatrix> weights) {
    if (scene.timing() != null) {
      return Designer.information(scenario, physics, draft);
    }
    return new CramerRao(
        scene,
        physics,
        new Instants(physics, TimeRule.INSTANT, Trajectory.aimedAt(scene)),
        f ->
            new FrequencyResponse(
                List.of(factors.get(f).receiveGram()),
                weights.get(f).times(factors.get(f).transmit().transpose())));
  }

  /** A current in the form that is reported: anchors, and weights for their Cartesian functions. */
  private record AnchoredWeights(List<Anchor> anchors, ComplexMatrix weights) {}

  private AnchoredWeights beams(ExcitationKind kind, List<ComplexMatrix> weights) {
    return switch (kind) {
      case FIXED, OPTIMISED ->
          new AnchoredWeights(
              anchors,
              Stacks.of(
                  physics.perFrequency(
                      f -> Basis.of(physics, f, anchors).cartesianWeights(weights.get(f)))));
      case MOVED -> {
        MovedDesign moved = MovedDesign.of(scenario, physics, target -> true);
        List<ComplexMatrix> parts = Stacks.split(moved.weights(), weights.size());
        yield new AnchoredWeights(
            moved.anchors(),
            Stacks.of(physics.perFrequency(f -> weights.get(f).times(parts.get(f)))));
      }
      case RANDOM -> new AnchoredWeights(List.of(), weights.get(0));
      case ORTHOGONAL ->
          new AnchoredWeights(List.of(), new ComplexMatrix(physics.tx().elements().count(), 0));
      case EMITTED -> new AnchoredWeights(List.of(), new ComplexMatrix(1, 0));
    };
  }

  /** Scales one frequency's weights to its share of the power. */
  private ComplexMatrix atPower(ComplexMatrix weights, Factors part, ExcitationKind kind) {
    ComplexMatrix powers = weights.conjugate().times(part.basisGram()).times(weights.transpose());
    double power = 0;
    for (int snapshot = 0; snapshot < powers.rows(); snapshot++) {
      power += powers.get(snapshot, snapshot).re();
    }
    if (!(power > 0)) {
      throw new RejectedException(
          new Notice(
              "zero-current",
              kind == ExcitationKind.MOVED ? "design.warmStart.weights" : "design.weights",
              "cancel each other, so no current flows"));
    }
    return weights.times(Math.sqrt(scene.power() / factors.size() / power));
  }
}
