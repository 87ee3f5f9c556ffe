package capa.design;

import capa.bound.CramerRao;
import capa.bound.DegenerateBound;
import capa.bound.FrequencyResponse;
import capa.current.CellCurrent;
import capa.integration.Integrals;
import capa.matrix.ComplexMatrix;
import capa.model.Excitation;
import capa.model.Instants;
import capa.model.Physics;
import capa.model.SampleTimes;
import capa.model.Trajectory;
import capa.quadrature.Nodes;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.GivenCurrent;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.User;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The optimisation stage. It designs a current of free amplitude, applies the hardware's
 * constraints, and computes the bound of the current as it is really sent.
 */
public final class Designer {

  /** A user's demand counts as met to within this many dB. */
  private static final double SINR_ROUNDING = 0.005;

  private final Scenario scenario;
  private final Scene scene;

  Designer(Scenario scenario) {
    this.scenario = scenario;
    scene = scenario.scene();
  }

  public static Design design(Scenario scenario, Integrals integrals) {
    return new Designer(scenario).design(integrals);
  }

  private Design design(Integrals integrals) {
    BasisDesigner inBasis = new BasisDesigner(scenario.designedFor(), integrals);
    Draft draft = inBasis.design();
    boolean mayBeBettered =
        BetterOptions.mayExist(scenario.designedFor(), inBasis.physics(), draft);
    constrain(inBasis, draft);
    // A tracking loop's next step is waiting, and reads neither comparisons nor advice.
    boolean isLook = scenario.tracking().isLook();
    if (!scene.users().isEmpty() && !isLook) {
      draft.referenceTrace = inBasis.traceWithoutUsers();
    }
    GivenCurrent given = scenario.design().current();
    if (given != null) {
      draft = evaluateGiven(given, draft);
    }
    if (!scene.users().isEmpty()) {
      addUserSinrs(draft);
    }
    if (!isLook) {
      Physics physics = squints() ? Physics.of(scene) : inBasis.physics();
      int snapshots = draft.weights.rows() / Math.max(1, draft.frequencies.size());
      draft.warnings.addAll(
          new DegenerateBound(scene, physics, scene.positions(), integrals.receiveGram(), snapshots)
              .warnings(draft.bound));
    }
    if (mayBeBettered && !isLook) {
      BetterOptions.search(scenario, draft.trace).ifPresent(draft.warnings::add);
    }
    return draft.design();
  }

  /** The design alone, with no comparison and no advice. */
  Draft optimise(Integrals integrals) {
    BasisDesigner inBasis = new BasisDesigner(scenario.designedFor(), integrals);
    Draft draft = inBasis.design();
    constrain(inBasis, draft);
    return draft;
  }

  /** Turns a current of free amplitude into what the hardware sends. */
  private void constrain(BasisDesigner inBasis, Draft draft) {
    if (squints()) {
      measure(draft);
    }
    if (scenario.design().isPhaseOnly()) {
      draft.referenceTrace = draft.trace;
      new PhaseDesigner(scenario.designedFor(), inBasis.physics(), draft).constrain(inBasis);
      measure(draft);
    }
    // The lower bound at the carrier does not hold across the band.
    draft.lowerBound = squints() ? null : draft.lowerBound;
  }

  private boolean squints() {
    return scenario.design().steering() == DesignOptions.Steering.CARRIER;
  }

  private Draft evaluateGiven(GivenCurrent given, Draft own) {
    Draft draft = new Draft(DesignOptions.Method.GIVEN, own.basis);
    draft.weights = new ComplexMatrix(given.samples().rows() / scene.frequencies().size(), 0);
    draft.referenceTrace = own.trace;
    measure(draft);
    draft.warnings.addAll(CellCurrent.warnings(Physics.of(scene), given, scene.positions()));
    return draft;
  }

  /** Sets the trace to that of the current as it is sent. */
  private void measure(Draft draft) {
    CramerRao information = information(scenario, Physics.of(scene), draft);
    draft.warnings.clear();
    draft.setBound(information.bound(draft.warnings), scenario.design().horizon());
  }

  /** The information that a draft's current gives on the paths aimed at. */
  static CramerRao information(Scenario scenario, Physics physics, Draft draft) {
    Scene scene = scenario.scene();
    double tolerance = scenario.quadrature().tolerance();
    Excitation sent = Currents.excitation(scenario, physics, draft.design());
    Instants instants =
        Instants.of(
            physics, SampleTimes.of(scene, sent.snapshots()), Trajectory.aimedAt(scene), tolerance);
    Nodes nodes =
        physics
            .rx()
            .nodesFor(
                instants.outline(physics.rx()), physics.highestWavenumber(), tolerance, "targets");
    return new CramerRao(
        scene,
        physics,
        instants,
        FrequencyResponse.of(
            instants,
            f -> physics.receiveGrams(nodes, f, instants.points()),
            sent.within(instants.outline(physics.arrays().get(0)), tolerance, "targets")));
  }

  private void addUserSinrs(Draft draft) {
    List<User> users = scene.users();
    List<Point> positions = users.stream().map(User::position).toList();
    ComplexMatrix received =
        Downlink.normalisedByNoise(
            Currents.of(scenario, Physics.of(scene), draft.design())
                .within(positions, scenario.quadrature().tolerance(), "targets")
                .at(0, positions, BasisKind.MATCHED),
            users,
            1);
    draft.users =
        IntStream.range(0, users.size())
            .mapToObj(u -> Service.of(Downlink.sinr(received, u)))
            .toList();
    for (int u = 0; u < users.size(); u++) {
      if (draft.users.get(u).sinr() < users.get(u).sinr() - SINR_ROUNDING) {
        draft.warnings.add(
            Notice.of(
                "user-not-served",
                "users[" + u + "].sinr",
                "asks for %.2f dB, but this current gives %.2f dB",
                users.get(u).sinr(),
                draft.users.get(u).sinr()));
      }
    }
  }
}
