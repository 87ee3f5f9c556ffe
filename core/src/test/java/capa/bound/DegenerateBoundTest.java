package capa.bound;

import static capa.scene.Scene.LIGHT_SPEED;
import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.Lines;
import capa.Scenes;
import capa.scenario.DesignOptions;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Aperture;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Target;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DegenerateBoundTest {
  private static final Scene ENDFIRE = Lines.of(128, 0, LIGHT_SPEED, 0, Lines.target(5, 90));

  static IntStream seeds() {
    return IntStream.range(0, 20);
  }

  @Test
  void aTargetAtEndfireIsWarnedOf() {
    assertCause(ENDFIRE, "endfire");
  }

  /** Half of these are just off the axis, where the bound can look plausible. */
  @ParameterizedTest
  @MethodSource("seeds")
  void soAreOthersAtOrNearEndfireOfATurnedLine(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double turn = random.nextDouble(-60, 60);
    double azimuth = (random.nextBoolean() ? 1 : -1) * (90 - seed % 2 * random.nextDouble(0.1));
    Target target = Lines.target(random.nextDouble(2, 8), azimuth + turn);
    Scene scene = Lines.of(random.nextInt(96, 200), 0, LIGHT_SPEED, random.nextDouble(15), target);
    Aperture line =
        scene
            .rx()
            .withPose(
                new Pose(new Point(0, 0, 0), Lines.target(1, turn).position(), new Point(0, 1, 0)));
    try {
      assertCause(scene.withApertures(line, line), "endfire");
    } catch (RejectedException e) {
      // Very near the axis, rounding leaves the Fisher matrix singular.
      assertThat(e.errors().get(0).message()).startsWith("has no bound: it is at endfire");
    }
  }

  @Test
  void endfireIsSeenInAListOfElementsAndBesideAKnownHeight() {
    Aperture listed =
        Aperture.of(new Shape.Elements(((Shape.Line) ENDFIRE.rx().shape()).elements()));
    assertCause(ENDFIRE.withApertures(listed, listed), "endfire");
    Target raised = Target.ofStrength(new Point(3, 2, 1e-3), 1, 0);
    assertCause(ENDFIRE.withTargets(List.of(raised)), "endfire");
  }

  @Test
  void aSlowWaveIsWarnedOfWithItsSpeedAndTheLostAngleBound() {
    assertCause(
        Lines.of(128, 0, 10, 0, Lines.target(5, 30)),
        "speed (10.0",
        "too flat",
        "lost to rounding");
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void soAreOtherSlowWaves(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Target target = Lines.target(random.nextDouble(2, 9), random.nextDouble(-60, 60));
    double speed = Math.pow(10, random.nextDouble(0.5, 5));
    assertCause(
        Lines.of(random.nextInt(32, 200), 0, speed, random.nextDouble(10), target),
        "speed",
        "too flat");
  }

  @Test
  void lostDigitsAreWarnedOfEvenIfTheBoundIsSmall() {
    assertCause(Lines.of(128, 0, 10, 140, Lines.target(5, 30)), "lost to rounding");
  }

  @Test
  void aWeakEchoAndAnUnresolvedPairAreNamed() {
    assertCause(Lines.of(128, 0, LIGHT_SPEED, -70, Lines.target(5, 30)), "too weak");
    Scene pair = Lines.of(128, 0, LIGHT_SPEED, -10, Lines.target(5, 30), Lines.target(5.05, 30));
    assertThat(warnings(pair, DesignOptions.DEFAULT).get(0).message()).contains("targets[1]");
  }

  @Test
  void aTruePositionAtEndfireIsWarnedOfInTheOutcome() {
    Target aimed = Lines.target(5, 80).withTruePosition(Lines.target(5, 90).position());
    Scene scene = ENDFIRE.withTargets(List.of(aimed));
    assertThat(warnings(scene, DesignOptions.DEFAULT)).isEmpty();
    assertThat(Capa.run(Scenes.scenario(scene)).warnings())
        .singleElement()
        .extracting(Notice::code, Notice::field)
        .containsExactly("degenerate-bound", "targets[0].truePosition");
  }

  @Test
  void aTransmitterThatSeesTheTargetFromTheSideCuresEndfire() {
    Aperture aside = ENDFIRE.tx().withPose(Pose.at(new Point(5, 0, -3)));
    Scene scene = ENDFIRE.withApertures(aside, ENDFIRE.rx());
    assertThat(warnings(scene, DesignOptions.DEFAULT)).hasSize(1);
    assertThat(warnings(scene, DesignOptions.DEFAULT.withSnapshots(2))).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void ordinaryScenesHaveNoSuchWarning(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Target target = Lines.target(random.nextDouble(2, 9), random.nextDouble(-80, 80));
    Scene line = Lines.of(random.nextInt(96, 200), 0, LIGHT_SPEED, random.nextDouble(30), target);
    Aperture ring =
        new Aperture(
            new Shape.Circle(64, 0.3),
            new Pose(new Point(0, 0, 0), new Point(0, 1, 0), new Point(0, 0, 1)));
    for (Scene scene :
        List.of(line, line.withApertures(ring, ring), Scenes.random(seed, 1 + seed % 5))) {
      assertThat(warnings(scene, DesignOptions.DEFAULT)).isEmpty();
    }
  }

  private static void assertCause(Scene scene, String... words) {
    List<Notice> warnings = warnings(scene, DesignOptions.DEFAULT);
    assertThat(warnings).extracting(Notice::field).containsExactly("targets[0].position");
    assertThat(warnings.get(0).message()).contains(words);
  }

  private static List<Notice> warnings(Scene scene, DesignOptions options) {
    return Scenes.design(scene, options).warnings().stream()
        .filter(notice -> notice.code().equals("degenerate-bound"))
        .toList();
  }
}
