package capa.planning;

import static capa.Scenes.target;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import capa.Capa;
import capa.Scenes;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Plan;
import capa.scenario.DesignOptions;
import capa.scenario.GridSize;
import capa.scenario.Notice;
import capa.scenario.QuadratureOptions;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PlannerTest {
  private static final Scene EXAMPLE = Scenes.example();

  private static Arguments bad(Scene scene, String field, String code) {
    return arguments(Scenes.scenario(scene), field, code);
  }

  private static Arguments bad(DesignOptions design, String field, String code) {
    return arguments(Scenes.scenario(EXAMPLE).withDesign(design), field, code);
  }

  private static Scenario fixedOrder(Scene scene, int nx, int ny) {
    return Scenes.scenario(scene).withQuadrature(new QuadratureOptions(1e-9, new GridSize(nx, ny)));
  }

  static Stream<Arguments> badScenarios() {
    Target one = target(0, 0, 5);
    DesignOptions design = DesignOptions.DEFAULT;
    Complex zero = new Complex(0, 0);
    return Stream.of(
        bad(EXAMPLE.withFrequency(Double.NaN), "frequency", "not-finite"),
        bad(
            Scenes.with(target(Double.POSITIVE_INFINITY, 0, 1)),
            "targets[0].position",
            "not-finite"),
        bad(EXAMPLE.withPower(0), "power", "not-positive"),
        bad(EXAMPLE.withNoise(-1), "noise", "not-positive"),
        bad(EXAMPLE.withApertures(Aperture.of(0, 0, 0, 1), EXAMPLE.rx()), "tx.x", "empty-aperture"),
        bad(EXAMPLE.withApertures(EXAMPLE.tx(), Aperture.of(0, 1, 1, 0)), "rx.y", "empty-aperture"),
        bad(
            EXAMPLE
                .withApertures(Aperture.of(0, 1e-3, 0, 1), EXAMPLE.rx())
                .withArray(ArrayKind.DISCRETE),
            "tx",
            "empty-aperture"),
        bad(Scenes.with(), "targets", "no-targets"),
        bad(Scenes.with(one, target(1, 0, 0)), "targets[1].position", "behind-aperture"),
        bad(
            Scenes.with(one.withTruePosition(new Point(0, 0, -1))),
            "targets[0].truePosition",
            "behind-aperture"),
        bad(Scenes.with(one, one), "targets[1].position", "coincident-targets"),
        bad(
            Scenes.with(one, target(1, 0, 5).withTruePosition(one.position())),
            "targets[1].truePosition",
            "coincident-targets"),
        bad(Scenes.with(one, target(0, 0, 5.00001)), "targets[1].position", "singular"),
        bad(
            Scenes.with(Target.at(one.position(), zero)),
            "targets[0].reflection",
            "zero-reflection"),
        bad(Scenes.random(0, 65), "targets", "too-many-targets"),
        bad(EXAMPLE.withFrequency(28e12), "frequency", "too-many-nodes"),
        bad(
            EXAMPLE.withFrequency(1e16).withArray(ArrayKind.DISCRETE),
            "frequency",
            "too-many-nodes"),
        bad(Scenes.with(target(0.5, 0, 1e-7)), "targets[0].position", "too-many-nodes"),
        arguments(fixedOrder(EXAMPLE, 10_000, 10_001), "quadrature.ny", "too-many-nodes"),
        bad(
            Scenes.with(one.withUncertainty(new Covariance(1e-4, 1e-3, 0, 1e-4, 0, 1e-4))),
            "targets[0].positionCovariance",
            "not-a-covariance"),
        bad(
            Scenes.with(one.withUncertainty(Covariance.ofDeviations(0, 0, 2))),
            "targets[0].positionCovariance",
            "uncertainty-too-wide"),
        bad(
            Scenes.with(one.withUncertainty(Covariance.ofDeviations(1, 1, 0))),
            "targets[0].positionCovariance",
            "uncertainty-too-wide"),
        bad(design.withSnapshots(9), "design.snapshots", "out-of-range"),
        bad(design.withFixedWeights(List.of(zero)), "design.weights", "wrong-count"),
        bad(design.withFixedWeights(List.of(zero, zero)), "design.weights", "zero-current"),
        bad(
            design.withFixedWeights(Scenes.weights(0, 2)).withMethod(DesignOptions.Method.SMGD),
            "design.weights",
            "does-not-apply"));
  }

  @ParameterizedTest(name = "{1}: {2}")
  @MethodSource("badScenarios")
  void badInputIsRejectedWithItsFieldAndCause(Scenario scenario, String field, String code) {
    assertThatThrownBy(() -> Capa.run(scenario))
        .isInstanceOfSatisfying(
            RejectedException.class,
            rejected ->
                assertThat(rejected.errors())
                    .singleElement()
                    .extracting(Notice::field, Notice::code)
                    .containsExactly(field, code));
  }

  @Test
  void everyErrorIsNamedAtOnce() {
    assertThatThrownBy(
            () ->
                Capa.plan(Scenes.scenario(Scenes.with(target(0, 0, -1)).withPower(0).withNoise(0))))
        .hasMessageContainingAll("power", "noise", "targets[0].position");
  }

  @Test
  void aCurrentThatMissesATargetIsNamed() {
    // Mirror images about the transmitter's axis, fed in opposition, cancel on that axis.
    Scene scene = Scenes.with(target(-1.5, 0, 4), target(0.5, 0, 4), target(-0.5, 0, 5));
    DesignOptions opposed =
        DesignOptions.DEFAULT.withFixedWeights(
            List.of(new Complex(1, 0), new Complex(-1, 0), new Complex(0, 0)));
    assertThatThrownBy(() -> Scenes.design(scene, opposed))
        .hasMessageContainingAll("targets[2]", "null");
  }

  @Test
  void targetsOutsideTheRadiatingNearFieldAreComputedWithAWarning() {
    assertThat(Capa.plan(Scenes.scenario(EXAMPLE)).warnings()).isEmpty();
    assertThat(
            Scenes.codes(
                Capa.plan(Scenes.scenario(Scenes.with(target(0, 0, 400), target(0.5, 0, 0.02))))
                    .warnings()))
        .containsExactly("far-field", "reactive-near-field");
  }

  @Test
  void aFixedOrderIsKeptAndFlaggedOnlyWhenTooCoarse() {
    Plan fine = Capa.plan(fixedOrder(EXAMPLE, 240, 12));
    assertThat(fine.rx()).isEqualTo(new GridSize(240, 12));
    assertThat(fine.warnings()).isEmpty();
    assertThat(
            Scenes.codes(Capa.plan(fixedOrder(EXAMPLE.withFrequency(60e9), 300, 300)).warnings()))
        .contains("coarse-quadrature");
  }

  @Property(tries = 60, seed = "7")
  void theChosenOrdersMeetTheTolerance(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 4) int count,
      @ForAll @IntRange(min = 3, max = 11) int digits) {
    Random random = new Random(seed);
    double scale = Math.pow(10, random.nextDouble(-1.5, 1));
    Scene base =
        Scenes.random(seed, count).withFrequency(Math.pow(10, random.nextDouble(8.5, 10.5)));
    Scene scene =
        base.withTargets(
            base.targets().stream()
                .map(target -> Target.at(target.position().times(scale), target.reflection()))
                .toList());
    double tolerance = Math.pow(10, -digits);
    Plan plan =
        Capa.plan(Scenes.scenario(scene).withQuadrature(new QuadratureOptions(tolerance, null)));
    GridSize doubled = new GridSize(2 * plan.rx().nx(), 2 * plan.rx().ny());
    ComplexMatrix exact =
        Capa.integrate(Scenes.scenario(scene), new Plan(plan.tx(), doubled, List.of()))
            .receiveGram();
    ComplexMatrix error =
        Capa.integrate(Scenes.scenario(scene), plan).receiveGram().plus(-1, exact);
    for (int i = 0; i < exact.rows(); i++) {
      for (int j = 0; j <= i; j++) {
        assertThat(error.get(i, j).abs() / Math.sqrt(exact.get(i, i).re() * exact.get(j, j).re()))
            .isLessThan(tolerance);
      }
    }
  }
}
