package capa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.bound.Bound;
import capa.design.Design;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import capa.scene.Polar;
import capa.scene.Scene;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the bounds and the designs of any array, band and link to those of the general NumPy model.
 */
class GeneralCasesTest {
  private static final DesignOptions DEFAULT = DesignOptions.DEFAULT;

  static Stream<GeneralCase> given() throws IOException {
    return Stream.concat(GeneralCase.having("/fixed"), GeneralCase.having("/bound"));
  }

  static Stream<GeneralCase> optimised() throws IOException {
    return GeneralCase.having("/lowestTrace/oneSnapshot");
  }

  static Stream<GeneralCase> orthogonal() throws IOException {
    return GeneralCase.having("/orthogonal");
  }

  static Stream<GeneralCase> squinting() throws IOException {
    return GeneralCase.having("/fixedAtCarrier");
  }

  static Stream<GeneralCase> published() throws IOException {
    return GeneralCase.having("/published");
  }

  @ParameterizedTest
  @MethodSource("given")
  void givenCurrentsAndOneWayLinksGiveTheModelsBound(GeneralCase reference) {
    Scene scene = reference.scene();
    String values = scene.isOneWay() ? "/bound" : "/fixed";
    Bound bound = Scenes.bound(scene, scene.isOneWay() ? DEFAULT : reference.fixed());
    for (int i = 0; i < bound.matrix().length; i++) {
      assertAgrees(bound.matrix()[i][i], reference.number(values + "/diagonal/" + i), 1e-6);
    }
    for (int n = 0; n < bound.targetCount(); n++) {
      Polar polar = Polar.deviations(scene.positions().get(n), bound.covariance(n)).orElseThrow();
      assertAgrees(polar.range(), reference.number(values + "/polar/" + n + "/0"), 1e-6);
      assertAgrees(polar.azimuth(), reference.number(values + "/polar/" + n + "/1"), 1e-6);
      assertAgrees(polar.elevation(), reference.number(values + "/polar/" + n + "/2"), 1e-6);
    }
  }

  @ParameterizedTest
  @MethodSource("orthogonal")
  void theOrthogonalMethodGivesTheModelsBound(GeneralCase reference) {
    assertTrace(
        reference, DEFAULT.withMethod(DesignOptions.Method.ORTHOGONAL), "/orthogonal", 1e-6);
  }

  @ParameterizedTest
  @MethodSource("squinting")
  void aCurrentSteeredAtTheCarrierSquintsAsTheModelsDoes(GeneralCase reference) {
    assertTrace(
        reference,
        reference.fixed().withSteering(DesignOptions.Steering.CARRIER),
        "/fixedAtCarrier",
        1e-6);
  }

  @Test
  void theCarriersBestCurrentSquintsAndHasNoLowerBound() throws IOException {
    GeneralCase squint = GeneralCase.having("/steeredAtCarrier").findFirst().orElseThrow();
    DesignOptions options =
        DEFAULT.withBasis(BasisKind.MATCHED).withSteering(DesignOptions.Steering.CARRIER);
    assertTrace(squint, options, "/steeredAtCarrier", 1e-3);
    assertThat(Scenes.design(squint.scene(), options).lowerBound()).isNull();
  }

  /**
   * The model's search can miss the lowest minimum, so a lower trace passes if the lower bound
   * allows it.
   */
  @ParameterizedTest
  @MethodSource("optimised")
  void designsReachTheModelsLowestTrace(GeneralCase reference) {
    Scene scene = reference.scene();
    for (int snapshots : new int[] {1, 4}) {
      Scenario scenario =
          Scenes.scenario(scene)
              .withDesign(DEFAULT.withBasis(BasisKind.DERIVATIVE).withSnapshots(snapshots));
      Design design = Scenes.design(scenario);
      double lowest =
          reference.number(
              snapshots == 1 ? "/lowestTrace/oneSnapshot" : "/lowestTrace/fourSnapshots");
      assertThat(design.trace() / lowest).isLessThan(scene.band() == null ? 1 + 1e-3 : 1 + 1e-2);
      assertThat(design.lowerBound())
          .isPositive()
          .isLessThan(design.trace())
          .isLessThanOrEqualTo(reference.number("/lowestTrace/fourSnapshots"));
      assertAgrees(
          Capa.evaluate(scenario, Capa.plan(scenario), design).bound().trace(),
          design.trace(),
          1e-6);
    }
  }

  @ParameterizedTest
  @MethodSource("published")
  void publishedFiguresAreMet(GeneralCase reference) {
    Scene scene = reference.scene();
    Bound bound = Scenes.bound(scene, DEFAULT);
    double tolerance = reference.number("/published/within");
    if (scene.isOneWay()) {
      assertAgrees(Math.sqrt(bound.trace()), reference.number("/published/rootTrace"), tolerance);
    } else {
      Polar polar =
          Polar.deviations(
                  scene.positions().get(0), Scenes.bound(scene, reference.fixed()).covariance(0))
              .orElseThrow();
      assertAgrees(polar.range(), reference.number("/published/range"), tolerance);
      assertAgrees(polar.azimuth(), reference.number("/published/azimuth"), tolerance);
    }
  }

  /** Both as designed and as evaluated, which integrate apart. */
  private static void assertTrace(
      GeneralCase reference, DesignOptions options, String pointer, double tolerance) {
    assertAgrees(
        Scenes.design(reference.scene(), options).trace(), reference.number(pointer), tolerance);
    assertAgrees(
        Scenes.bound(reference.scene(), options).trace(), reference.number(pointer), tolerance);
  }

  private static void assertAgrees(double actual, double expected, double tolerance) {
    assertThat(actual).isCloseTo(expected, within(tolerance * expected));
  }
}
