package capa.estimation;

import static capa.Scenes.target;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import capa.Capa;
import capa.FieldModel;
import capa.Outcome;
import capa.ReferenceCase;
import capa.Scenes;
import capa.matrix.Assignment;
import capa.matrix.ComplexMatrix;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.GridSize;
import capa.scenario.Region;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.ArrayKind;
import capa.scene.Axis;
import capa.scene.Complex;
import capa.scene.Interval;
import capa.scene.Plane;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlindSearchTest {
  private static final GridSize GRID = new GridSize(200, 192);

  private static EstimationOptions options(
      Integer count, Region region, double falseAlarmRate, double dynamicRange) {
    return new EstimationOptions(
        EstimationOptions.Search.BLIND,
        null,
        count,
        region,
        falseAlarmRate,
        dynamicRange,
        null,
        0,
        null);
  }

  /** An echo written without the product: each target's reflection is its amplitude. */
  private static Echo echo(Scene scene, GridSize grid, long seed) {
    Random random = new Random(seed);
    double deviation = Math.sqrt(scene.noise() * grid.count() / scene.rx().area() / 2);
    List<Complex> samples = new ArrayList<>();
    for (int i = 0; i < grid.count(); i++) {
      Complex sample = new Complex(random.nextGaussian(), random.nextGaussian()).times(deviation);
      for (Target target : scene.targets()) {
        sample =
            sample.plus(
                FieldModel.response(scene, target.position(), FieldModel.cell(scene.rx(), grid, i))
                    .times(target.reflection()));
      }
      samples.add(sample);
    }
    return new Echo(grid, ComplexMatrix.ofRows(1, samples));
  }

  private static Estimation locate(Scene scene, Echo echo, EstimationOptions options) {
    return Capa.locate(
        Scenario.of("blind", scene.withTargets(List.of())).withEstimation(options), echo, null);
  }

  private static Estimation locate(Scene scene, EstimationOptions options) {
    return locate(scene, echo(scene, GRID, 0), options);
  }

  private static void assertFinds(Scene scene, Estimation estimation) {
    assertThat(estimation.targets()).hasSameSizeAs(scene.targets());
    int[] partners =
        Assignment.nearest(
            scene.positions(), estimation.targets().stream().map(Estimate::position).toList());
    for (int n = 0; n < partners.length; n++) {
      Estimate estimate = estimation.targets().get(partners[n]);
      Point error = estimate.position().minus(scene.positions().get(n));
      DMatrixRMaj scaled = new DMatrixRMaj(3, 1);
      CommonOps_DDRM.solve(
          new DMatrixRMaj(estimate.covariance().toMatrix()),
          new DMatrixRMaj(error.toArray()),
          scaled);
      assertThat(error.dot(Point.of(scaled.data)))
          .as("squared error in standard deviations")
          .isLessThan(25);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "two-targets",
        "close-pair",
        "same-bearing",
        "unequal-echoes",
        "ten-centimetres",
        "three-hundred-metres",
        "discrete",
        "eight-targets"
      })
  void referenceCasesAreSolved(String id) throws IOException {
    Scene scene = ReferenceCase.named(id);
    for (int snapshots = 1; snapshots <= 2; snapshots++) {
      Outcome outcome =
          Capa.run(
              Scenario.of(id, scene)
                  .withEstimation(Scenes.BLIND)
                  .withDesign(DesignOptions.DEFAULT.withSnapshots(snapshots)));
      assertFinds(scene, outcome.estimation());
      assertThat(
              outcome.estimation().targets().stream()
                      .mapToDouble(estimate -> estimate.covariance().trace())
                      .sum()
                  / outcome.bound().trace())
          .isCloseTo(1, within(0.01));
    }
  }

  @Property(tries = 25, seed = "13")
  void randomScenesAreSolvedAtAnyNoise(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 5) int count,
      @ForAll @IntRange(min = -16, max = -6) int decades) {
    Scene scene = Scenes.random(seed, count).withFrequency(28e9).withNoise(Math.pow(10, decades));
    assertFinds(scene, locate(scene, echo(scene, GRID, seed), Scenes.BLIND));
  }

  @Test
  void anObliqueTargetTwentyDecibelsAboveTheNoiseIsFound() {
    Scene scene = Scenes.with(target(5, 1, 4)).withNoise(200 / 37.0 / 100);
    Estimation estimation = locate(scene, Scenes.BLIND);
    assertFinds(scene, estimation);
    assertThat(estimation.targets().get(0).strength()).isCloseTo(20, within(1.5));
  }

  @Test
  void noiseAloneRaisesFalseAlarmsAtNoMoreThanTheSetRate() {
    Scene empty = Scenes.with().withFrequency(5e9);
    long alarms =
        IntStream.range(0, 400)
            .filter(
                seed ->
                    !locate(
                            empty,
                            echo(empty, new GridSize(36, 36), seed),
                            options(null, null, 0.05, 80))
                        .targets()
                        .isEmpty())
            .count();
    assertThat(alarms).isLessThanOrEqualTo(20);
  }

  @Test
  void anEchoOfZerosHasNoTargetsAndNoWarnings() {
    Estimation estimation =
        locate(
            Scenes.with(), new Echo(GRID, new ComplexMatrix(1, (int) GRID.count())), Scenes.BLIND);
    assertThat(estimation.targets()).isEmpty();
    assertThat(estimation.warnings()).isEmpty();
  }

  @Test
  void gainAndPhaseErrorsInventNoTargetsAndWidenTheCovariance() {
    Scene scene = Scenes.example().withNoise(1e-16);
    Random random = new Random(3);
    List<Complex> distorted =
        echo(scene, GRID, 0).samples().entries().stream()
            .map(
                sample ->
                    sample.times(
                        Complex.polar(
                            random.nextGaussian(1, 0.01),
                            random.nextGaussian(0, Math.toRadians(2)))))
            .toList();
    Estimation estimation =
        locate(scene, new Echo(GRID, ComplexMatrix.ofRows(1, distorted)), Scenes.BLIND);
    assertFinds(scene, estimation);
    assertThat(Scenes.codes(estimation.warnings())).containsExactly("residual-above-noise");
  }

  @Test
  void theDynamicRangeAndTheCountLimitWhatIsReported() {
    Scene scene =
        Scenes.with(target(-2, 0, 5), Target.at(new Point(2, 1, 5), new Complex(0.01, 0)))
            .withNoise(1e-14);
    assertFinds(scene, locate(scene, Scenes.BLIND));
    for (EstimationOptions limited :
        List.of(options(null, null, 1e-3, 40), options(1, null, 1e-3, 80))) {
      Estimation estimation = locate(scene, limited);
      assertThat(estimation.targets())
          .singleElement()
          .satisfies(estimate -> assertThat(estimate.position().x()).isCloseTo(-2, within(1e-3)));
      assertThat(Scenes.codes(estimation.warnings())).containsExactly("residual-above-noise");
    }
    Estimation three = locate(scene, options(3, null, 1e-3, 80));
    assertThat(three.targets()).hasSize(3);
    assertThat(Scenes.codes(three.warnings())).contains("weak-echo");
  }

  @Test
  void aRegionLeavesOutWhatIsBeyondItAndFlagsItsEdge() {
    Scene scene = Scenes.example().withNoise(1e-8);
    Estimation estimation =
        locate(
            scene,
            options(
                null,
                new Region(new Interval(0, 5.005), new Interval(-1, 1), new Interval(1, 9)),
                1e-3,
                80));
    assertFinds(Scenes.with(target(5, 0, 5)), estimation);
    assertThat(Scenes.codes(estimation.warnings()))
        .containsExactly("outside-region", "region-edge");
  }

  @Test
  void aCoarseGridWarnsOfGratingLobesUnlessTheRegionRulesThemOut() {
    Scene scene = Scenes.with(target(4, 0.2, 5)).withNoise(1e-8);
    Echo echo = echo(scene, new GridSize(64, 64), 0);
    Estimation everywhere = locate(scene, echo, Scenes.BLIND);
    assertFinds(scene, everywhere);
    assertThat(Scenes.codes(everywhere.warnings())).containsExactly("grating-lobes");
    Estimation boxed =
        locate(
            scene,
            echo,
            options(
                null,
                new Region(new Interval(3, 5), new Interval(-1, 1), new Interval(4, 6)),
                1e-3,
                80));
    assertFinds(scene, boxed);
    assertThat(boxed.warnings()).isEmpty();
  }

  @Test
  void targetsWithinOneBeamAreSplitAndFlagged() {
    Scene scene = Scenes.with(target(1, 0, 5), target(1.012, 0.004, 5)).withNoise(1e-12);
    Estimation estimation = locate(scene, Scenes.BLIND);
    assertFinds(scene, estimation);
    assertThat(Scenes.codes(estimation.warnings())).containsExactly("unresolved-targets");
  }

  @Test
  void theMapPeaksAtTheTarget() {
    Scene scene = Scenes.with(target(1, 0, 3)).withNoise(1e-8);
    Plane plane = new Plane(Axis.X, new Interval(-1, 2), 4, Axis.Z, new Interval(1, 4), 7, 0);
    double[][] map =
        locate(
                scene,
                new EstimationOptions(
                    EstimationOptions.Search.BLIND, null, null, null, 1e-3, 80, null, 0, plane))
            .map()
            .values();
    assertThat(map[4][2]).isCloseTo(1, within(1e-3));
    assertThat(map[4][1]).isLessThan(0.01);
  }

  @Test
  void anInfiniteSampleIsNamed() {
    Echo echo = echo(Scenes.with(), new GridSize(8, 6), 0);
    echo.samples().im()[3 * 6 + 4] = Double.POSITIVE_INFINITY;
    assertThatThrownBy(() -> locate(Scenes.with(), echo, Scenes.BLIND))
        .isInstanceOf(RejectedException.class)
        .hasMessageContaining("cell (3, 4)");
  }

  @Test
  void aSmallDiscreteArrayFindsObliqueTargets() {
    Scene scene =
        Scenes.with(target(3.6, 1.2, 24.5), target(11.7, -5, 6.8))
            .withFrequency(2.2e9)
            .withArray(ArrayKind.DISCRETE)
            .withNoise(1e-9);
    assertFinds(
        scene, Capa.run(Scenario.of("discrete", scene).withEstimation(Scenes.BLIND)).estimation());
  }
}
