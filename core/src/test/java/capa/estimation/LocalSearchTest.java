package capa.estimation;

import static capa.Scenes.target;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import capa.Capa;
import capa.Outcome;
import capa.ReferenceCase;
import capa.Sampled;
import capa.Scenes;
import capa.design.Design;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Plan;
import capa.random.Draws;
import capa.scenario.Anchor;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LocalSearchTest {
  private static Scenario scenario(Scene scene, int snapshots) {
    return Scenario.of("local", scene)
        .withEstimation(Scenes.NO_SPECTRA)
        .withDesign(DesignOptions.DEFAULT.withSnapshots(snapshots));
  }

  private static void assertWithinBound(Outcome outcome) {
    assertThat(Scenes.codes(outcome.estimation().warnings())).isSubsetOf("unresolved-targets");
    for (int n = 0; n < outcome.bound().targetCount(); n++) {
      Estimate estimate = outcome.estimation().targets().get(n);
      for (Axis axis : Axis.values()) {
        assertThat(Math.abs(estimate.error().along(axis)))
            .isLessThan(5 * outcome.bound().rootBounds(n).along(axis));
      }
      assertThat(estimate.covariance().trace() / outcome.bound().covariance(n).trace())
          .isCloseTo(1, within(0.01));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theMeanSquaredErrorMeetsTheBound(int snapshots) {
    Scenario scenario = scenario(Scenes.example(), snapshots);
    Plan plan = Capa.plan(scenario);
    Design design = Scenes.design(scenario);
    double mean =
        IntStream.range(0, 400)
            .mapToDouble(
                seed ->
                    Scenes.squaredError(
                        Capa.evaluate(scenario.withSeed(seed), plan, design).estimation()))
            .average()
            .orElseThrow();
    assertThat(mean / design.trace()).isBetween(0.85, 1.15);
  }

  static List<ReferenceCase> cases() throws IOException {
    return ReferenceCase.stored("cases.json");
  }

  @ParameterizedTest
  @MethodSource("cases")
  void targetsTwoCentimetresFromWhereTheyAreExpectedAreFound(ReferenceCase reference) {
    Draws draws = new Draws(2, Draws.Purpose.SPREAD);
    Scene scene = reference.scene();
    List<Target> moved = new ArrayList<>();
    for (Target target : scene.targets()) {
      Point direction = draws.standardNormal();
      moved.add(
          target.withTruePosition(
              target.position().plus(direction.times(0.02 / direction.length()))));
    }
    assertWithinBound(Capa.run(scenario(scene.withTargets(moved), 1)));
    assertWithinBound(Capa.run(scenario(scene.withTargets(moved), 2)));
  }

  @Test
  void aTargetSeveralSideLobesAwayIsFound() {
    assertWithinBound(
        Capa.run(
            scenario(
                Scenes.with(
                    target(-5, 0, 5).withTruePosition(new Point(-5, 0.19, 5)), target(5, 0, 5)),
                1)));
  }

  @Test
  void aTargetFarOutsideTheRadiusIsNotReportedAsFound() {
    Outcome outcome =
        Capa.run(scenario(Scenes.with(target(0, 0, 5).withTruePosition(new Point(1.5, 1, 5))), 1));
    assertThat(Scenes.codes(outcome.estimation().warnings())).contains("residual-above-noise");
  }

  @Test
  void reflectionsAndSpectraMatchTheScene() {
    Scenario scenario = scenario(Scenes.example(), 1).withEstimation(EstimationOptions.DEFAULT);
    Estimation estimation = Capa.run(scenario).estimation();
    estimation
        .targets()
        .forEach(
            estimate ->
                assertThat(estimate.reflection().minus(Scenes.REFLECTION).abs()).isLessThan(1e-3));
    assertThat(estimation.spectra())
        .hasSize(6)
        .allSatisfy(spectrum -> assertThat(spectrum.values()[50]).isCloseTo(1, within(1e-9)));
    // Along y the target is at broadside, so the spectrum is a squared sinc with nulls λd/D apart.
    Spectrum alongY = estimation.spectra().get(1);
    for (int i = 0; i < 50; i++) {
      double angle =
          Math.PI
              * alongY.span().sample(i, 101)
              / (scenario.scene().wavelength() * Math.hypot(5.5, 5));
      assertThat(alongY.values()[i]).isCloseTo(Math.pow(Math.sin(angle) / angle, 2), within(0.01));
    }
  }

  @Test
  void theTruthDoesNotChangeWhatIsEstimatedFromAnEcho() {
    Scenario honest =
        scenario(Scenes.with(target(1, 0, 4).withTruePosition(new Point(1.01, 0, 4))), 2);
    Scenario misled =
        scenario(
            Scenes.with(
                Target.at(new Point(1, 0, 4), new Complex(-3, 1))
                    .withTruePosition(new Point(-2, 1, 7))),
            2);
    Design design = Scenes.design(honest);
    Sampled echo = Capa.echo(honest, design, null);
    Function<Scenario, Estimate> locate =
        scenario ->
            Capa.locate(scenario, new Echo(echo.grid(), echo.samples()), design).targets().get(0);
    assertThat(locate.apply(misled))
        .usingRecursiveComparison()
        .ignoringFields("error")
        .isEqualTo(locate.apply(honest));
  }

  @Test
  void aDesignThatGivesNoCurrentIsRejectedByItsField() {
    Scenario scenario = scenario(Scenes.random(4, 2), 1);
    Design good = Scenes.design(scenario);
    Sampled sampled = Capa.echo(scenario, good, null);
    Echo echo = new Echo(sampled.grid(), sampled.samples());
    Anchor first = good.anchors().get(0);
    Anchor behind = new Anchor(1, new Point(0, 0, -1), first.kind());
    Map.of(
            altered(good, List.of(first), good.weights()), "design.weights",
            altered(good, good.anchors(), good.weights().times(Double.NaN)), "design.weights",
            altered(good, good.anchors(), good.weights().times(0)), "design.weights",
            altered(good, List.of(first, behind), good.weights()), "design.anchors",
            altered(good, List.of(), good.weights()), "design.anchors")
        .forEach(
            (bad, field) ->
                assertThatThrownBy(() -> Capa.locate(scenario, echo, bad))
                    .isInstanceOf(RejectedException.class)
                    .hasMessageContaining(field));
  }

  private static Design altered(Design design, List<Anchor> anchors, ComplexMatrix weights) {
    return new Design(
        design.method(),
        design.basis(),
        anchors,
        weights,
        0,
        List.of(),
        design.stopReason(),
        0,
        design.trace(),
        null,
        List.of());
  }
}
