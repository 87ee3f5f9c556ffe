package capa.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.Capa;
import capa.FieldModel;
import capa.Outcome;
import capa.Sampled;
import capa.Scenes;
import capa.bound.Spread;
import capa.model.Physics;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.GridSize;
import capa.scenario.Scenario;
import capa.scenario.WarmStart;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Scene;
import capa.scene.Target;
import capa.uncertainty.BeamGroups;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class UncertainDesignTest {
  private static final Covariance FIVE_CENTIMETRES = Covariance.ofDeviations(0.05, 0.05, 0.05);

  private static Target uncertain(double x, double y, double z) {
    return Scenes.target(x, y, z).withUncertainty(FIVE_CENTIMETRES);
  }

  private static double aimedPerfectly(Scene scene) {
    return Scenes.design(
            scene.withTargets(
                scene.targets().stream().map(target -> target.withUncertainty(null)).toList()),
            DesignOptions.DEFAULT)
        .trace();
  }

  @Test
  void theExportedCurrentHoldsUpAtFreshPositions() {
    Scene scene = Scenes.with(uncertain(-5, 0, 5));
    Scenario scenario = Scenes.scenario(scene);
    Design design = Scenes.design(scenario);
    FieldModel model = new FieldModel(scene, Capa.current(scenario, design, new GridSize(48, 48)));
    assertThat(design.weights().rows()).isEqualTo(4);
    assertThat(model.power() / scene.power()).isCloseTo(1, within(0.01));
    Random random = new Random(1);
    double[] traces =
        Stream.generate(
                () ->
                    Scenes.target(
                        random.nextGaussian(-5, 0.05),
                        random.nextGaussian(0, 0.05),
                        random.nextGaussian(5, 0.05)))
            .limit(200)
            .mapToDouble(target -> CommonOps_DDRM.trace(model.bound(List.of(target))))
            .sorted()
            .toArray();
    assertThat(traces[190] / aimedPerfectly(scene)).isLessThan(2);
    assertThat(Capa.run(scenario).spread().median() / traces[100]).isCloseTo(1, within(0.1));
    assertThat(
            design.lowerBound()
                / Scenes.design(
                        Scenes.with(Scenes.target(-5, 0, 5)),
                        DesignOptions.DEFAULT.withSnapshots(4))
                    .trace())
        .isBetween(0.99, 1.0);
  }

  @Test
  void aPointDesignFallsIntoNulls() {
    Scene scene = Scenes.with(uncertain(-5, 0, 5));
    Scenario aimed =
        Scenes.scenario(scene)
            .withDesign(
                DesignOptions.DEFAULT
                    .withSnapshots(1)
                    .withFixedWeights(List.of(new Complex(1, 0))));
    assertThat(Capa.run(aimed).spread().percentile95() / aimedPerfectly(scene)).isGreaterThan(100);
  }

  @Test
  void overlappingSeparateAndCertainTargetsAreDesignedForTogether() {
    Scene scene =
        Scenes.with(
            uncertain(-5, 0, 5),
            uncertain(2, 0, 7),
            uncertain(2.3, 0.1, 7.5),
            uncertain(4, 1, 6),
            Scenes.target(0, -1, 6));
    assertThat(BeamGroups.of(Physics.of(scene), scene.targets()))
        .containsExactly(List.of(0), List.of(1, 2), List.of(3), List.of(4));
    Design design = Scenes.design(Scenes.scenario(scene));
    Spread spread = Capa.run(Scenes.scenario(scene)).spread();
    assertThat(spread.percentile95() / aimedPerfectly(scene)).isLessThan(2);
    assertThat(spread.mean() / design.history().get(design.iterations()))
        .isCloseTo(1, within(0.25));
  }

  @Test
  void aWarmStartBeginsNearTheOptimumAfterAMoveOfMoreThanABeam() {
    Design earlier =
        Scenes.design(Scenes.scenario(Scenes.with(uncertain(-3, 0, 5), uncertain(2, 1, 6))));
    Scenario moved =
        Scenes.scenario(Scenes.with(uncertain(-3.1, 0.05, 5), uncertain(2, 0.9, 6.05)));
    Design cold = Scenes.design(moved);
    Design warm =
        Scenes.design(
            moved.withDesign(
                DesignOptions.DEFAULT.withWarmStart(
                    new WarmStart(earlier.anchors(), earlier.weights().entries()))));
    double best = cold.history().get(cold.iterations());
    assertThat(warm.history().get(0) / best).isLessThan(1.1);
    assertThat(warm.iterations()).isLessThan(cold.iterations() / 2);
  }

  @Test
  void aDesignThatIsOnlyMovedSpendsThePowerAndServesAsWellAsANewOne() {
    Design earlier =
        Scenes.design(Scenes.scenario(Scenes.with(uncertain(-3, 0, 5), uncertain(2, 1, 6))));
    Scenario cold =
        Scenes.scenario(Scenes.with(uncertain(-3.3, 0.2, 5.1), uncertain(2, 0.7, 5.8)))
            .withEstimation(EstimationOptions.DEFAULT.withSpectrumPoints(0));
    Scenario moved = cold.withDesign(onlyMoved(earlier));
    Design design = Scenes.design(moved);
    Outcome outcome = Capa.evaluate(moved, Capa.plan(moved), design);
    assertThat(design.iterations()).isZero();
    assertThat(outcome.bound().trace() / design.trace()).isCloseTo(1, within(1e-8));
    assertThat(outcome.spread().mean() / Capa.run(cold).spread().mean()).isBetween(0.9, 1.1);
    Sampled current = Capa.current(moved, design, new GridSize(600, 600));
    assertThat(current.samples().normSquared() / (600 * 600))
        .isCloseTo(cold.scene().power(), withinPercentage(0.1));
  }

  @Test
  void aDesignMovedNowhereIsItself() {
    Scenario scenario = Scenes.scenario(Scenes.with(uncertain(-3, 0, 5), uncertain(2, 1, 6)));
    Design design = Scenes.design(scenario);
    Design again = Scenes.design(scenario.withDesign(onlyMoved(design)));
    assertThat(again.anchors()).isEqualTo(design.anchors());
    assertThat(again.trace() / design.trace()).isCloseTo(1, within(1e-7));
    assertThat(again.weights().plus(-1, design.weights()).normSquared())
        .isLessThan(1e-14 * design.weights().normSquared());
  }

  @Test
  void aDesignThatIsOnlyMovedMustServeEveryTarget() {
    Design one = Scenes.design(Scenes.scenario(Scenes.with(uncertain(-3, 0, 5))));
    Scenario two = Scenes.scenario(Scenes.with(uncertain(-3, 0, 5), uncertain(2, 1, 6)));
    assertThatThrownBy(() -> Capa.plan(two.withDesign(onlyMoved(one))))
        .hasMessageContaining("design.warmStart.anchors");
    assertThatThrownBy(() -> Capa.plan(two.withDesign(DesignOptions.DEFAULT.withMaxIterations(0))))
        .hasMessageContaining("design.maxIterations");
  }

  private static DesignOptions onlyMoved(Design design) {
    return DesignOptions.DEFAULT
        .withMaxIterations(0)
        .withWarmStart(new WarmStart(design.anchors(), design.weights().entries()));
  }
}
