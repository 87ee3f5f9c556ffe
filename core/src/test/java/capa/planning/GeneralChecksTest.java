package capa.planning;

import static capa.GeneralScenes.CARRIER;
import static capa.GeneralScenes.WAVELENGTH;
import static capa.GeneralScenes.band;
import static capa.GeneralScenes.grid;
import static capa.GeneralScenes.line;
import static capa.GeneralScenes.radar;
import static capa.GeneralScenes.target;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import capa.Capa;
import capa.Scenes;
import capa.scenario.DesignOptions;
import capa.scenario.Limits;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Axis;
import capa.scene.Band;
import capa.scene.Coherence;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Target;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Bad input beyond the paper's scene names its field and its cause. */
class GeneralChecksTest {
  private static final Scene LINES = radar(line(16), line(16), target(0.3, 0, 1));

  static void assertRejected(Scenario scenario, String field, String cause) {
    assertThat(catchThrowableOfType(RejectedException.class, () -> Capa.run(scenario)).errors())
        .singleElement()
        .satisfies(
            error -> {
              assertThat(error.field()).isEqualTo(field);
              assertThat(error.message()).contains(cause);
            });
  }

  static void assertRejected(Scene scene, String field, String cause) {
    assertRejected(Scenes.scenario(scene), field, cause);
  }

  private static Scene heardBy(Aperture rx) {
    return LINES.withApertures(LINES.tx(), rx);
  }

  @Test
  void arrays() {
    assertRejected(
        heardBy(
            line(16).withPose(new Pose(new Point(0, 0, 0), new Point(0, -2, 0), Axis.Y.unit()))),
        "rx.facing",
        "lies along rx.up");
    assertRejected(heardBy(line(Limits.ELEMENTS + 1)), "rx.line.count", "1 to 1000000");
    assertRejected(heardBy(grid(100_000, 100_000)), "rx.grid.count", "10000000000 elements");
    assertRejected(heardBy(Aperture.of(new Shape.Circle(8, 0))), "rx.circle.radius", "above zero");
    assertRejected(
        heardBy(Aperture.of(new Shape.Elements(List.of()))), "rx.elements", "gives 0 elements");
    assertRejected(
        heardBy(Aperture.of(new Shape.Elements(Collections.nCopies(5, new Point(0, 0, 0))))),
        "rx",
        "in 1 places");
    assertRejected(heardBy(line(1)), "rx", "2 real numbers");
    assertRejected(LINES.withArray(ArrayKind.DISCRETE), "array", "rectangles");
  }

  @Test
  void targets() {
    assertRejected(
        LINES.withTargets(List.of(target(WAVELENGTH / 4, 0, 0))),
        "targets[0].position",
        "on an element of tx");
    assertRejected(
        heardBy(
            Aperture.of(-1, 1, -1, 1)
                .withPose(new Pose(new Point(1, 0, 0), Axis.X.unit(), Axis.Y.unit()))),
        "targets[0].position",
        "0.7000 m behind");
    assertRejected(LINES.withTargets(List.of(target(0.3, 0.2, 1))), "rx", "list an axis in known");
    assertRejected(
        LINES.withTargets(List.of(target(0.3, 0, 1).withTruePosition(new Point(0.3, 0.1, 1)))),
        "targets[0].truePosition",
        "y is known");
    assertRejected(
        LINES.withTargets(List.of(Target.ofStrength(new Point(0, 0, 1), 1e300, 0))),
        "targets[0].rcs",
        "is 1.0E300");
    assertRejected(LINES.withKnown(List.of(Axis.values())), "known", "no coordinate");
  }

  @Test
  void bands() {
    assertRejected(LINES.withBand(band(3 * CARRIER, 4, Coherence.FULL)), "band", "above zero");
    assertRejected(
        LINES.withBand(band(1e9, Limits.FREQUENCIES + 1, Coherence.FULL)), "band", "1 to 4096");
    assertRejected(LINES.withBand(band(0, 2, Coherence.FULL)), "band", "twice");
    assertRejected(
        LINES.withBand(band(1e9, 1, Coherence.UNKNOWN_DELAY)),
        "band.coherence",
        "several frequencies");
    assertRejected(
        LINES.withBand(new Band(List.of(9.0, 11.0), Coherence.FULL)), "band", "write the unit");
    Scene far = LINES.withKnown(List.of(Axis.Y)).withTargets(List.of(target(3, 0, 30)));
    assertThat(
            Scenes.codes(
                Capa.plan(Scenes.scenario(far.withBand(band(2, 4, Coherence.FULL)))).warnings()))
        .containsExactly("narrow-band", "far-field");
    assertThat(Capa.plan(Scenes.scenario(far.withBand(band(1e9, 4, Coherence.FULL)))).warnings())
        .isEmpty();
  }

  @Test
  void aFrequencyInGigahertz() {
    assertRejected(Scenes.example().withFrequency(28), "frequency", "did you mean 28 GHz?");
    assertRejected(LINES.withFrequency(2400), "frequency", "did you mean 2400 MHz?");
  }

  @Test
  void optionsThatMakeNoSense() {
    DesignOptions orthogonal = DesignOptions.DEFAULT.withMethod(DesignOptions.Method.ORTHOGONAL);
    assertRejected(
        Scenes.scenario(Scenes.example()).withDesign(orthogonal),
        "design.method",
        "needs elements");
    assertRejected(
        Scenes.scenario(LINES).withDesign(orthogonal.withSnapshots(2)),
        "design.snapshots",
        "orthogonal");
    assertRejected(
        Scenes.scenario(LINES)
            .withDesign(DesignOptions.DEFAULT.withSteering(DesignOptions.Steering.CARRIER)),
        "design.steering",
        "band");
    assertRejected(
        Scenes.scenario(Scene.oneWay(CARRIER, line(16), 1, LINES.targets())).withDesign(orthogonal),
        "design",
        "one-way");
  }

  @Test
  void anAxisThatEverythingSharesIsKnownWithANotice() {
    assertThat(Scenes.codes(Capa.plan(Scenes.scenario(LINES)).warnings()))
        .containsExactly("known-by-default");
    assertThat(Capa.plan(Scenes.scenario(LINES.withKnown(List.of(Axis.Y)))).warnings()).isEmpty();
    assertThat(Scenes.bound(LINES, DesignOptions.DEFAULT).matrix()[1]).containsOnly(0);
  }
}
