package capa;

import static capa.GeneralScenes.grid;
import static capa.GeneralScenes.moving;
import static capa.GeneralScenes.radar;
import static capa.GeneralScenes.target;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.bound.Bound;
import capa.bound.CramerRao;
import capa.bound.FrequencyResponse;
import capa.bound.Spread;
import capa.design.Currents;
import capa.design.Design;
import capa.model.Excitation;
import capa.model.Instants;
import capa.model.Physics;
import capa.model.SampleTimes;
import capa.model.Trajectory;
import capa.quadrature.Nodes;
import capa.quadrature.Plan;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.DesignOptions.Method;
import capa.scenario.GivenCurrent;
import capa.scenario.GridSize;
import capa.scenario.Scenario;
import capa.scenario.WarmStart;
import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.SnapshotOrder;
import capa.scene.Target;
import capa.scene.Timing;
import capa.scene.User;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Closed forms and invariances of the bound with a timing, and its designs under each constraint.
 */
class MovingTargetsTest {
  private static final DesignOptions DEFAULT = DesignOptions.DEFAULT;
  private static final DesignOptions FIXED =
      DEFAULT.withFixedWeights(Scenes.weights(1, 6)).withBasis(BasisKind.PHASE).withSnapshots(3);

  private static Scene edited(Scene scene, UnaryOperator<Target> edit) {
    return scene.withTargets(scene.targets().stream().map(edit).toList());
  }

  private static double[][] states(Bound bound) {
    return Objects.requireNonNull(bound.stateMatrix());
  }

  private static void assertAgree(double[][] actual, double[][] expected, double tolerance) {
    for (int i = 0; i < expected.length; i++) {
      for (int j = 0; j < expected.length; j++) {
        assertThat(actual[i][j])
            .isCloseTo(
                expected[i][j], within(tolerance * Math.sqrt(expected[i][i] * expected[j][j])));
      }
    }
  }

  /** The times have a mean of 0, so the unknown velocity costs the position nothing. */
  @ParameterizedTest
  @EnumSource
  void targetsAtRestKeepThePositionBoundOfRepeatedLooks(Coherence coherence) {
    Scene still =
        GeneralScenes.random(3).withSamples(50).withBand(GeneralScenes.band(2e9, 3, coherence));
    assertAgree(
        Scenes.bound(still.withTiming(new Timing(1e-3, SnapshotOrder.AT_ONCE, false)), FIXED)
            .matrix(),
        Scenes.bound(still, FIXED).matrix(),
        1e-8);
  }

  /**
   * A tone's frequency has the variance 6 / (SNR M (M² − 1)) in radians a pulse (Rife and Boorstyn,
   * 1974).
   */
  @Test
  void theRadialVelocityHasTheBoundOfATonesFrequency() {
    int pulses = 100;
    double interval = 1e-4;
    Scene scene =
        Scene.oneWay(GeneralScenes.CARRIER, grid(2, 2), 1, List.of(target(0, 0, 50)))
            .withKnown(List.of(Axis.X, Axis.Y))
            .withBand(GeneralScenes.band(1e6, 2, Coherence.FULL))
            .withSamples(pulses)
            .withTiming(new Timing(interval, null, true))
            .withSnr(0);
    double radiansPerSpeed = scene.wavenumber() * interval;
    double expected =
        6.0 / (4 * pulses * (pulses * pulses - 1)) / (radiansPerSpeed * radiansPerSpeed);
    assertThat(states(Scenes.bound(scene, DEFAULT))[5][5])
        .isCloseTo(expected, within(1e-6 * expected));
  }

  /** The speeds run from a crawl to paths that end beside the arrays and cross dozens of beams. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 0.1, 1, 5, 15})
  void aFewInstantsGiveTheSumOverEveryPulse(double speed) {
    for (int seed = 0; seed < 8; seed++) {
      Scene scene =
          edited(
                  moving(seed, 300, SnapshotOrder.values()[seed % 2]),
                  target -> target.withVelocity(target.velocity().times(speed)))
              .withBand(GeneralScenes.band(2e9, 2, Coherence.values()[seed % 3]));
      Physics physics = Physics.of(scene);
      Scenario scenario = Scenes.scenario(scene).withDesign(FIXED);
      Excitation sent = Currents.excitation(scenario, physics, Scenes.design(scenario));
      SampleTimes times = SampleTimes.of(scene, 3);
      Instants few = Instants.of(physics, times, Trajectory.aimedAt(scene), 1e-9);
      // No polynomial is exact, so this tolerance leaves the times themselves.
      Instants all = Instants.of(physics, times, Trajectory.aimedAt(scene), 0);
      assertThat(all.count()).isGreaterThanOrEqualTo(300);
      assertThat(few.count()).isLessThan(speed > 1 ? 300 : 30);
      assertAgree(states(scene, physics, few, sent), states(scene, physics, all, sent), 1e-8);
    }
  }

  private static double[][] states(
      Scene scene, Physics physics, Instants instants, Excitation sent) {
    Nodes nodes = physics.rx().nodes(new GridSize(12, 12));
    return states(
        new CramerRao(
                scene,
                physics,
                instants,
                FrequencyResponse.of(
                    instants,
                    f -> physics.receiveGrams(nodes, f, instants.points()),
                    sent.within(scene.positions(), 1e-2, "")))
            .bound(new ArrayList<>()));
  }

  @Test
  void theBoundIsThatOfTheTruePath() {
    Scene truth = moving(4, 40, SnapshotOrder.IN_TURN);
    Scene aimed =
        edited(
            truth,
            target ->
                Target.at(target.position().plus(new Point(0.02, 0, 0)), target.reflection())
                    .withTruePosition(target.position())
                    .withTrueVelocity(target.velocity()));
    DesignOptions random = DEFAULT.withMethod(Method.RANDOM).withSnapshots(2);
    assertAgree(states(Scenes.bound(aimed, random)), states(Scenes.bound(truth, random)), 1e-7);
  }

  @Test
  void twoTargetsAtOnePlaceAreToldApartByTheirVelocities() {
    Target first = target(0.2, 0.1, 1).withVelocity(new Point(0, 0, 1));
    Scene alone =
        radar(grid(8, 8), grid(8, 8), first).withSamples(256).withTiming(Timing.every(1e-3));
    Scene both = alone.withTargets(List.of(first, first.withVelocity(new Point(0, 0, -1))));
    DesignOptions mimo = DEFAULT.withMethod(Method.ORTHOGONAL);
    assertThat(Scenes.bound(both, mimo).covariance(0).trace() / Scenes.bound(alone, mimo).trace())
        .isBetween(1.0, 1.1);
    assertConsistent(both, DEFAULT);
  }

  @ParameterizedTest
  @EnumSource
  void everyMethodKeepsAboveTheOthersLowerBounds(SnapshotOrder order) {
    // With so few pulses, the snapshots' own times matter most.
    Scene scene = moving(5, 2, order);
    DesignOptions options = DEFAULT.withSnapshots(3).withHorizon(0.1);
    Design smgd = assertConsistent(scene, options);
    Design sdr = assertConsistent(scene, options.withMethod(Method.SDR));
    Design phases =
        assertConsistent(scene, options.withAmplitude(DesignOptions.Amplitude.CONSTANT));
    Design bits = assertConsistent(scene, options.withPhaseBits(3));
    assertThat(sdr.trace())
        .isCloseTo(smgd.trace(), within(0.02 * smgd.trace()))
        .isGreaterThan(smgd.lowerBound());
    assertThat(smgd.trace()).isGreaterThan(sdr.lowerBound()).isLessThan(phases.trace());
    assertThat(bits.trace()).isGreaterThan(phases.lowerBound()).isLessThan(1.3 * phases.trace());
  }

  @Test
  void aDesignForAHorizonIsBetterThenAndWorseNow() {
    Scene scene =
        moving(6, 32, SnapshotOrder.IN_TURN).withBand(GeneralScenes.band(2e9, 3, Coherence.NONE));
    DesignOptions now = DEFAULT.withSnapshots(2);
    Design forNow = assertConsistent(scene, now);
    Design forLater = assertConsistent(scene, now.withHorizon(1));
    assertThat(forLater.trace())
        .isLessThan(0.95 * Scenes.design(scene, sending(forNow, now).withHorizon(1)).trace());
    assertThat(forNow.trace())
        .isLessThan(0.95 * Scenes.design(scene, sending(forLater, now)).trace());
  }

  @Test
  void aDesignKeepsItsTraceWhenMovedNowhereOrGivenAsSamples() {
    Scene scene = moving(7, 32, SnapshotOrder.IN_TURN).withApertures(grid(8, 8), grid(8, 8));
    DesignOptions options = DEFAULT.withSnapshots(2);
    Design design = Scenes.design(scene, options);
    Sampled current = Capa.current(Scenes.scenario(scene).withDesign(options), design, null);
    for (DesignOptions same :
        List.of(
            sending(design, options),
            options.withCurrent(new GivenCurrent(current.grid(), current.samples())))) {
      assertThat(assertConsistent(scene, same).trace())
          .isCloseTo(design.trace(), within(1e-7 * design.trace()));
    }
  }

  @Test
  void aDesignMovedWithItsTargetsStaysNearlyTheBest() {
    Scene scene = moving(7, 32, SnapshotOrder.IN_TURN);
    DesignOptions options = DEFAULT.withSnapshots(2);
    DesignOptions moved = sending(Scenes.design(scene, options), options);
    Scene later =
        edited(
            scene,
            target ->
                Target.at(target.position().plus(new Point(0.03, 0, 0.02)), target.reflection())
                    .withVelocity(target.velocity()));
    double best = Scenes.design(later, options).trace();
    assertThat(Scenes.design(later, moved).trace() / best).isBetween(0.99, 1.2);
    assertThat(Scenes.design(later, moved.withMaxIterations(500)).trace() / best)
        .isCloseTo(1, within(0.01));
  }

  @Test
  void usersAreServedAtOnce() {
    Scene scene =
        moving(8, 32, SnapshotOrder.AT_ONCE)
            .withTiming(Timing.every(5e-4))
            .withUsers(List.of(new User(new Point(1, 0, 3), 1e-7, 15)));
    Design design = assertConsistent(scene, DEFAULT.withHorizon(0.1));
    assertThat(design.users().get(0).sinr()).isGreaterThan(14.99);
    assertThat(design.trace())
        .isGreaterThan(0.999 * design.referenceTrace())
        .isLessThan(1.01 * design.lowerBound());
  }

  @Test
  void aDesignForUncertainPositionsCoversThemAlongThePath() {
    Scene certain =
        radar(grid(24, 24), grid(24, 24), target(0.3, 0, 2).withVelocity(new Point(8, 0, 2)))
            .withSamples(64)
            .withTiming(Timing.every(5e-4));
    Scene scene =
        edited(certain, target -> target.withUncertainty(Covariance.ofDeviations(0.1, 0.1, 0.1)));
    Scenario scenario = Scenes.scenario(scene);
    Plan plan = Capa.plan(scenario);
    Design design = Scenes.design(scenario);
    Spread spread = Objects.requireNonNull(Capa.evaluate(scenario, plan, design).spread());
    Spread ofPointDesign =
        Objects.requireNonNull(
            Capa.evaluate(scenario, plan, Scenes.design(certain, DEFAULT.withSnapshots(4)))
                .spread());
    assertThat(spread.mean() / design.history().get(design.iterations())).isBetween(0.7, 1.3);
    assertThat(spread.mean()).isLessThan(ofPointDesign.mean() / 1.5);
  }

  private static DesignOptions sending(Design design, DesignOptions options) {
    return options
        .withWarmStart(new WarmStart(design.anchors(), design.weights().entries()))
        .withMaxIterations(0);
  }

  /** A design whose trace is that of its evaluated bound, carried to the horizon. */
  private static Design assertConsistent(Scene scene, DesignOptions options) {
    Scenario scenario = Scenes.scenario(scene).withDesign(options);
    Design design = Scenes.design(scenario);
    double[][] states = states(Capa.evaluate(scenario, Capa.plan(scenario), design).bound());
    double ahead = 0;
    for (int i = 0, v = states.length / 2; v < states.length; i++, v++) {
      ahead +=
          states[i][i] + options.horizon() * (2 * states[i][v] + options.horizon() * states[v][v]);
    }
    assertThat(design.trace()).isCloseTo(ahead, within(1e-6 * ahead));
    assertThat(Scenes.codes(design.warnings())).doesNotContain("floor-above-trace");
    return design;
  }
}
