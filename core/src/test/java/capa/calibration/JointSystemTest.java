package capa.calibration;

import static capa.GeneralScenes.band;
import static capa.GeneralScenes.grid;
import static capa.GeneralScenes.line;
import static capa.GeneralScenes.radar;
import static capa.GeneralScenes.target;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.Capa;
import capa.design.Currents;
import capa.model.Hardware;
import capa.model.ImperfectEchoes;
import capa.model.Physics;
import capa.model.SignalModel;
import capa.quadrature.Plan;
import capa.random.Draws;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.Coherence;
import capa.scene.ElementErrors;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Timing;
import capa.simulation.World;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The normal equations of a separable echo, against QR on its whole Jacobian. */
class JointSystemTest {
  private static final ElementErrors ALL = new ElementErrors(0.5, 5, 2e-4);
  private static final Aperture LEFT = grid(5, 4).withPose(Pose.at(new Point(-0.1, 0, 0)));
  private static final Aperture RIGHT = grid(6, 5).withPose(Pose.at(new Point(0.1, 0, 0)));
  private static final DesignOptions TWO = DesignOptions.DEFAULT.withSnapshots(2);
  private static final double[] NO_PRIOR = new double[0];

  enum Imperfect {
    RECTANGLES_IN_A_BAND(
        between(
                Aperture.of(-0.2, -0.1, -0.04, 0.04).withErrors(ALL),
                Aperture.of(0.1, 0.22, -0.06, 0.06).withErrors(ALL))
            .withBand(band(1e9, 18, Coherence.NONE)),
        TWO),
    SHARED_POSITIONS(between(LEFT.withErrors(ALL), LEFT.withErrors(ALL)), TWO),
    PERFECT_RECEIVER(between(LEFT.withErrors(ALL), RIGHT), TWO),
    MOVING(
        between(LEFT.withErrors(ALL), RIGHT.withErrors(ALL))
            .withTiming(Timing.every(1e-3))
            .withSamples(4),
        TWO),
    MIMO(
        between(line(4).withErrors(ALL), RIGHT.withErrors(ALL)),
        DesignOptions.DEFAULT.withMethod(DesignOptions.Method.ORTHOGONAL));

    final Scenario scenario;

    Imperfect(Scene scene, DesignOptions design) {
      scenario = Scenario.of("imperfect", scene.withSnr(30)).withDesign(design);
    }
  }

  private static Scene between(Aperture tx, Aperture rx) {
    return radar(tx, rx, target(-0.1, 0.05, 0.3), target(0.15, -0.05, 0.35));
  }

  /** The true echoes through one draw of the errors, in samples that hold only noise. */
  private static ImperfectEchoes echoes(Scenario scenario) {
    Scene scene = scenario.scene();
    Plan plan = Capa.plan(scenario);
    Physics physics = Physics.of(scene);
    var design = Capa.design(scenario, Capa.integrate(scenario, plan));
    SignalModel silence =
        new World(scenario, physics, Currents.excitation(scenario, physics, design))
            .silence(plan.rx());
    Draws draws = new Draws(1, Draws.Purpose.NOISE);
    double deviation = Math.sqrt(silence.data().noise());
    var noise =
        silence.data().samples().stream()
            .map(zeros -> draws.gaussians(zeros.rows(), zeros.columns()).times(deviation))
            .toList();
    SignalModel model = silence.of(silence.data().with(noise));
    Hardware built = Hardware.nominal(model, scene.txErrors(), scene.rx().errors()).drawn(2);
    return HybridBound.truth(scene, model, built, true);
  }

  @ParameterizedTest
  @EnumSource
  void theNormalEquationsAgreeWithQr(Imperfect scene) {
    Linearisation problem = new Linearisation(echoes(scene.scenario));
    SeparableProducts sums = SeparableProducts.of(problem).orElseThrow();
    JointSystem quick =
        new JointSystem(
            problem, Elimination.bySchurComplement(problem, sums).orElseThrow(), NO_PRIOR);
    JointSystem plain = new JointSystem(problem, Elimination.byQr(problem), NO_PRIOR);

    assertThat(quick.cost()).isCloseTo(plain.cost(), within(1e-9 * plain.cost()));
    assertThat(quick.promisedGain()).isCloseTo(plain.promisedGain(), within(1e-9 * plain.cost()));
    assertThat(quick.logInformation()).isCloseTo(plain.logInformation(), within(1e-6));
    assertAlike(quick.step(), plain.step());
    assertAlike(quick.covariance().data, plain.covariance().data);
    assertAlike(quick.systematic().data, plain.systematic().data);
    Hardware after = quick.errorsAfter(quick.step(), 1);
    assertAlike(after.tx().values(), plain.errorsAfter(plain.step(), 1).tx().values());
    assertAlike(after.rx().values(), plain.errorsAfter(plain.step(), 1).rx().values());
  }

  @Test
  void aStrongEchoIsLeftToQr() {
    Scenario weak = Imperfect.MOVING.scenario;
    ImperfectEchoes echoes = echoes(weak.withScene(weak.scene().withSnr(170)));
    Linearisation problem = new Linearisation(echoes);

    assertThat(JointSystem.of(echoes, NO_PRIOR).step())
        .isEqualTo(new JointSystem(problem, Elimination.byQr(problem), NO_PRIOR).step());
  }

  private static void assertAlike(double[] found, double[] expected) {
    double largest = 0;
    for (double value : expected) {
      largest = Math.max(largest, Math.abs(value));
    }
    assertThat(found).containsExactly(expected, within(1e-7 * largest));
  }
}
