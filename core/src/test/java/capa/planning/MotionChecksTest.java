package capa.planning;

import static capa.GeneralScenes.WAVELENGTH;
import static capa.GeneralScenes.line;
import static capa.GeneralScenes.radar;
import static capa.GeneralScenes.target;
import static capa.planning.GeneralChecksTest.assertRejected;
import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.GeneralScenes;
import capa.Scenes;
import capa.quadrature.Plan;
import capa.scenario.DesignOptions;
import capa.scenario.Limits;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.SnapshotOrder;
import capa.scene.Target;
import capa.scene.Timing;
import capa.scene.User;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Bad input about motion names its field and its cause. */
class MotionChecksTest {
  private static final Target STILL = target(0.3, 0, 1);
  private static final Target MOVING = STILL.withVelocity(new Point(1, 0, 1));
  private static final Scene UNTIMED = radar(line(16), line(16), STILL).withKnown(List.of(Axis.Y));
  private static final Scene TIMED = UNTIMED.withSamples(16).withTiming(Timing.every(1e-3));

  private static Scene with(Scene scene, Target target) {
    return scene.withTargets(List.of(target));
  }

  private static List<String> warnings(Scene scene) {
    return Capa.plan(Scenes.scenario(scene)).warnings().stream()
        .map(notice -> notice.code() + " " + notice.field())
        .toList();
  }

  @Test
  void motionNeedsATiming() {
    assertRejected(with(UNTIMED, MOVING), "targets[0].velocity", "needs timing");
    assertRejected(
        with(UNTIMED, STILL.withTrueVelocity(Point.ZERO)),
        "targets[0].trueVelocity",
        "needs timing");
    Scenario still = Scenes.scenario(UNTIMED);
    assertRejected(
        still.withDesign(DesignOptions.DEFAULT.withHorizon(1)), "design.horizon", "needs timing");
    assertRejected(
        still.withEstimation(still.estimation().withMaxSpeed(3.0)),
        "estimation.maxSpeed",
        "needs timing");
  }

  @Test
  void theTiming() {
    assertRejected(TIMED.withTiming(Timing.every(0)), "timing.interval", "above zero");
    assertRejected(
        with(TIMED, MOVING).withTiming(Timing.every(Double.NaN)), "timing.interval", "finite");
    assertRejected(TIMED.withSamples(1), "samples", "at least 2");
    assertRejected(TIMED.withSamples(Limits.PULSES + 1), "samples", "limit is 4096");
    assertRejected(
        TIMED.withTiming(new Timing(1e-3, null, true)), "timing.carrier", "one-way link");
    assertRejected(
        TIMED
            .withTiming(new Timing(1e-3, SnapshotOrder.IN_TURN, false))
            .withUsers(List.of(new User(new Point(1, 0, 3), 1e-7, 10))),
        "timing.order",
        "at-once");
    assertRejected(
        Scenes.scenario(TIMED).withDesign(DesignOptions.DEFAULT.withHorizon(-1)),
        "design.horizon",
        "above zero");
  }

  @Test
  void paths() {
    assertRejected(
        with(TIMED, STILL.withVelocity(new Point(0, 1, 0))), "targets[0].velocity", "y is known");
    assertRejected(
        with(TIMED, STILL.withTrueVelocity(new Point(0, 1, 0))),
        "targets[0].trueVelocity",
        "y is known");
    assertRejected(
        with(TIMED, STILL.withVelocity(new Point(Double.NaN, 0, 0))),
        "targets[0].velocity",
        "finite");
    assertRejected(
        with(TIMED, STILL.withVelocity(new Point(4e8, 0, 0))),
        "targets[0].velocity",
        "slower than the wave");
    Point diving = new Point(0, 0, -200);
    assertRejected(
        with(TIMED, target(WAVELENGTH / 4, 0, 1).withVelocity(diving)),
        "targets[0].velocity",
        "through an element of tx");
    assertRejected(
        with(
            Scenes.example().withSamples(16).withTiming(Timing.every(1e-3)),
            Scenes.target(0, 0, 1).withTrueVelocity(diving)),
        "targets[0].trueVelocity",
        "behind the plane of tx");
    assertRejected(TIMED.withTargets(List.of(MOVING, MOVING)), "targets[1].position", "coincides");
  }

  @Test
  void aPathAcrossTooManyBeamsIsRefused() {
    assertRejected(
        with(
            Scenes.example().withSamples(1000).withTiming(Timing.every(1e-3)),
            Scenes.target(0, 0, 5).withVelocity(new Point(10, 0, 0))),
        "targets[0].velocity",
        "crosses so many beams");
  }

  @Test
  void aSlowWavePointsToTheVelocity() {
    assertRejected(TIMED.withSpeed(10), "speed", "targets[].velocity");
    assertRejected(Scenes.example().withSpeed(10), "speed", "targets[].velocity");
    assertThat(warnings(UNTIMED.withSpeed(10))).contains("unlikely-speed speed");
  }

  @Test
  void aRadialSpeedBeyondAQuarterWavelengthAPulseIsAmbiguous() {
    Point limit = STILL.position().unit().times(WAVELENGTH / 4 / 1e-3);
    assertThat(warnings(with(TIMED, STILL.withVelocity(limit.times(-0.99))))).isEmpty();
    assertThat(warnings(with(TIMED, STILL.withVelocity(limit.times(-1.01)))))
        .containsExactly("velocity-ambiguous targets[0].velocity");
    assertThat(warnings(with(TIMED, STILL.withTrueVelocity(limit.times(1.01)))))
        .containsExactly("velocity-ambiguous targets[0].trueVelocity");
    assertThat(warnings(with(TIMED, STILL.withVelocity(limit.cross(Axis.Y.unit()).times(2)))))
        .isEmpty();
  }

  /** A band tells the range, but an unknown carrier leaves little to tell its rate. */
  @Test
  void aVelocityThatMeansNothingIsWarnedOf() {
    Scene scene =
        Scene.oneWay(GeneralScenes.CARRIER, line(64), 1, List.of(target(3, 0, 30)))
            .withKnown(List.of(Axis.Y))
            .withBand(GeneralScenes.band(2e9, 8, Coherence.FULL))
            .withSamples(16)
            .withSnr(-45);
    assertThat(
            Scenes.design(scene.withTiming(Timing.every(1e-3)), DesignOptions.DEFAULT).warnings())
        .map(notice -> notice.code() + " " + notice.field())
        .containsExactly("degenerate-bound targets[0].velocity");
    assertThat(
            Scenes.design(scene.withTiming(new Timing(1e-3, null, true)), DesignOptions.DEFAULT)
                .warnings())
        .isEmpty();
  }

  @Test
  void theCostOfAnEchoGrowsWithThePulses() {
    Scenario few = Scenario.of("few", TIMED.withSamples(64));
    Scenario many = few.withScene(TIMED.withSamples(640));
    Plan plan = Capa.plan(few);
    assertThat(Cost.ofEvaluation(many, plan).bytes() / Cost.ofEvaluation(few, plan).bytes())
        .isBetween(5.0, 10.0);
    assertThat(Cost.ofEvaluation(many, plan).seconds())
        .isGreaterThan(2 * Cost.ofEvaluation(few, plan).seconds());
  }
}
