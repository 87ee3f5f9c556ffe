package capa.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import capa.Capa;
import capa.Scenes;
import capa.design.Design;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Axis;
import capa.scene.Band;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Target;
import capa.scene.Timing;
import capa.scene.Units;
import capa.scene.User;
import capa.study.Simulator;
import capa.study.TrackingScore;
import capa.study.Truth;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Loops on other arrays than the paper's. One target is guessed, and a search must find the other.
 */
class GeneralScenesTest {
  private static final double FREQUENCY = 6e9;
  private static final double HALF_WAVE = Scene.LIGHT_SPEED / FREQUENCY / 2;
  private static final int STEPS = 30;
  private static final Aperture LINE = Aperture.of(new Shape.Line(48, HALF_WAVE));
  private static final Aperture SQUARE = Aperture.of(-0.3, 0.3, -0.3, 0.3);
  private static final Band BAND = Band.around(FREQUENCY, 1e8, 4, Coherence.FULL);
  private static final Point FIRST = new Point(-0.8, 0, 2.5);
  private static final Point SECOND = new Point(1, 0, 2);

  static Stream<Scenario> scenes() {
    Aperture opposite =
        SQUARE.withPose(new Pose(new Point(0, 0, 5), new Point(0, 0, -1), new Point(0, 1, 0)));
    Aperture turned =
        Aperture.of(new Shape.Grid(16, 16, HALF_WAVE, HALF_WAVE))
            .withPose(new Pose(new Point(-1, 0.3, 0), new Point(1, 0, 2), new Point(0, 1, 0)));
    Aperture ring = Aperture.of(new Shape.Circle(96, 0.35));
    Aperture one = Aperture.of(new Shape.Elements(List.of(new Point(1, 0, 0))));
    Scenario band = scenario("band", LINE, LINE, scene -> scene.withBand(BAND));
    return Stream.of(
        scenario("line", LINE, LINE, scene -> scene.withSamples(4)),
        scenario("one transmitter", one, LINE, scene -> scene),
        band,
        band.withId("squint")
            .withDesign(DesignOptions.DEFAULT.withSteering(DesignOptions.Steering.CARRIER)),
        scenario(
            "incoherent",
            LINE,
            LINE,
            scene -> scene.withBand(new Band(BAND.frequencies(), Coherence.NONE))),
        scenario("two bits", LINE, LINE, scene -> scene)
            .withDesign(DesignOptions.DEFAULT.withPhaseBits(2)),
        scenario("facing", opposite, SQUARE, scene -> scene),
        scenario("known height", SQUARE, SQUARE, scene -> scene.withKnown(List.of(Axis.Y))),
        scenario("ring and turned grid", ring, turned, scene -> scene),
        scenario("pulses, facing", opposite, SQUARE, GeneralScenesTest::pulsed),
        scenario(
            "pulses, a user",
            LINE,
            LINE,
            scene -> pulsed(scene).withUsers(List.of(new User(new Point(0, 0, 4), 1e-8, 30)))));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("scenes")
  void bothTargetsAreFollowedWithinTheFiltersErrorBars(Scenario scenario) {
    List<Tracks> steps = Loops.follow(new Simulator(scenario, truth()));
    TrackingScore score = Loops.score(truth(), steps);
    int moving = 3 - scenario.scene().knownAxes().size();
    assertThat(score.followed()).as(scenario.id()).isEqualTo(1);
    assertThat(steps.get(STEPS - 1).all())
        .as(scenario.id())
        .extracting(Track::id)
        .containsExactly("A", "2");
    assertThat(score.errors().orElseThrow().nees() / moving).as(scenario.id()).isBetween(0.5, 1.6);
  }

  @Test
  void usersAreServedAtEveryAimedLook() {
    Scenario scenario =
        scenario(
            "users",
            LINE,
            LINE,
            scene ->
                scene.withUsers(
                    List.of(
                        new User(new Point(0, 0, 4), 1e-8, 30),
                        new User(new Point(-1.5, 0, 4), 1e-8, 25))));
    Simulator world = new Simulator(scenario, truth());
    Loop loop = Loop.start(scenario, "run", world.namesOfGuesses(), 0);
    int aimed = 0;
    while (loop.steps() < 12) {
      Design design = Scenes.design(loop.scenario());
      if (loop.kind() == Loop.Kind.AIMED) {
        assertThat(design.users().get(0).sinr()).isGreaterThan(30 - 1e-3);
        assertThat(design.users().get(1).sinr()).isGreaterThan(25 - 1e-3);
        aimed++;
      }
      Simulator.Answer answer = world.answer(loop.scenario(), design).orElseThrow();
      loop =
          loop.observed(
              answer.scenario().tracking().look(),
              Capa.locate(answer.scenario(), answer.echo(), design),
              design);
    }
    assertThat(aimed).isEqualTo(12);
    assertThat(loop.tracks().all())
        .extracting(Track::status)
        .containsExactly(Track.Status.CONFIRMED, Track.Status.CONFIRMED);
  }

  @Test
  void aLineStartsBlind() {
    Scenario blind = scenario("blind", LINE, LINE, scene -> scene);
    Complex one = new Complex(1, 0);
    Truth truth = new Truth(truth().names(), truth().frames(), Map.of("A", one, "B", one));
    assertThat(
            Loops.score(
                    truth,
                    Loops.follow(
                        new Simulator(
                            blind.withScene(blind.scene().withTargets(List.of())), truth)))
                .followed())
        .isEqualTo(1);
  }

  @Test
  void whatALoopCannotDoIsRefusedByName() {
    Scenario line = scenario("refused", LINE, LINE, scene -> scene.withKnown(List.of(Axis.Y)));
    Target above = Target.ofStrength(SECOND.with(Axis.Y, 1), 1, 0);
    assertThatThrownBy(
            () ->
                Loop.check(
                    line.withScene(
                        line.scene().withTargets(List.of(line.scene().targets().get(0), above)))))
        .hasMessageContainingAll("targets[1].position", "y = 0");
    assertThatThrownBy(
            () ->
                Loop.check(
                    line.withScene(Scene.oneWay(FREQUENCY, LINE, 1, line.scene().targets()))))
        .hasMessageContaining("link: is one-way");
  }

  private static Scenario scenario(
      String id, Aperture tx, Aperture rx, UnaryOperator<Scene> change) {
    Target guess = Target.ofStrength(FIRST.plus(new Point(0.02, 0, -0.03)), 1, 0);
    return Scenario.of(
        id,
        change.apply(
            new Scene(FREQUENCY, tx, rx, 1, 1, ArrayKind.CONTINUOUS, List.of(guess))
                .withUnits(Units.RADAR)
                .withSnr(30)));
  }

  private static Scene pulsed(Scene scene) {
    return scene.withSamples(4).withTiming(Timing.every(4e-3));
  }

  private static Truth truth() {
    return new Truth(
        List.of("A", "B"),
        IntStream.range(0, STEPS)
            .mapToObj(
                step -> {
                  double t = 0.05 * step;
                  return new Truth.Frame(
                      t,
                      Map.of(
                          "A",
                          FIRST.plus(new Point(0.4 * Math.sin(2 * t), 0, 0.3 * t)),
                          "B",
                          SECOND.plus(new Point(-0.2 * t, 0, 0.3 * Math.sin(2 * t)))));
                })
            .toList(),
        Map.of());
  }
}
