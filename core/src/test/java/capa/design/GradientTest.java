package capa.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.Capa;
import capa.GeneralScenes;
import capa.Scenes;
import capa.integration.Ensemble;
import capa.integration.Integrals;
import capa.manifold.Objective;
import capa.matrix.RealVectors;
import capa.matrix.Whitening;
import capa.model.Physics;
import capa.model.SampleTimes;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Band;
import capa.scene.Coherence;
import capa.scene.Covariance;
import capa.scene.Scene;
import capa.scene.SnapshotOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/**
 * Taylor tests: with the right gradient, what the first-order model misses shrinks as the square of
 * the step.
 */
class GradientTest {
  private static WhitenedProblem problem(Scene scene, BasisKind kind) {
    return problem(scene, kind, 1, 0);
  }

  private static WhitenedProblem problem(
      Scene scene, BasisKind kind, int snapshots, double horizon) {
    Scenario scenario = Scenes.scenario(scene).withDesign(DesignOptions.DEFAULT.withBasis(kind));
    Integrals integrals = Capa.integrate(scenario, Capa.plan(scenario));
    Physics physics = Physics.of(scene);
    List<WhitenedProblem.Channel> channels = new ArrayList<>();
    for (Ensemble ensemble :
        Ensemble.of(
            physics,
            SampleTimes.of(scene, snapshots),
            integrals.anchors(),
            scene.targets(),
            "targets")) {
      channels.add(
          WhitenedProblem.Channel.of(
              Whitening.of(ensemble.basisGram(), scene.hasSpread() ? 1e-3 : Whitening.INDEPENDENT),
              ensemble,
              scene.reflections()));
    }
    return new WhitenedProblem(physics.parameters(), horizon, channels);
  }

  private static void assertSecondOrder(WhitenedProblem problem, int snapshots, long seed) {
    Starts starts = new Starts(problem, snapshots, seed);
    assertSecondOrder(problem.objective(snapshots), starts.random(), starts.random());
  }

  static void assertSecondOrder(Objective objective, double[] point, double[] direction) {
    double[] gradient = new double[point.length];
    double value = objective.evaluate(point, gradient);
    DoubleUnaryOperator missed =
        step ->
            objective.evaluate(
                    IntStream.range(0, point.length)
                        .mapToDouble(i -> point[i] + step * direction[i])
                        .toArray(),
                    new double[point.length])
                - value
                - step * RealVectors.dot(gradient, direction);
    assertThat(Math.log10(missed.applyAsDouble(1e-3) / missed.applyAsDouble(1e-4)))
        .isCloseTo(2, within(0.1));
  }

  @Property(tries = 40, seed = "11")
  void atKnownPositions(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 6) int count,
      @ForAll @IntRange(min = 1, max = 3) int snapshots,
      @ForAll BasisKind kind) {
    assertSecondOrder(problem(Scenes.random(seed, count), kind), snapshots, seed);
  }

  @Property(tries = 40, seed = "11")
  void inAnySceneAndBand(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3) int snapshots,
      @ForAll Coherence coherence,
      @ForAll boolean inPlane) {
    Scene scene =
        GeneralScenes.random(seed)
            .withBand(Band.around(GeneralScenes.CARRIER, 2e9, 3, coherence))
            .withKnown(inPlane ? List.of(Axis.Y) : List.of());
    assertSecondOrder(problem(scene, BasisKind.DERIVATIVE), snapshots, seed);
  }

  @Property(tries = 40, seed = "11")
  void forMovingTargets(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3) int snapshots,
      @ForAll Coherence coherence,
      @ForAll SnapshotOrder order,
      @ForAll boolean ahead,
      @ForAll boolean uncertain) {
    Scene scene =
        GeneralScenes.moving(seed, 12, order)
            .withBand(Band.around(GeneralScenes.CARRIER, 2e9, 3, coherence));
    Covariance spread = uncertain ? Covariance.ofDeviations(0.01, 0.01, 0.02) : null;
    scene =
        scene.withTargets(
            scene.targets().stream().map(target -> target.withUncertainty(spread)).toList());
    assertSecondOrder(
        problem(scene, BasisKind.DERIVATIVE, snapshots, ahead ? 0.05 : 0), snapshots, seed);
  }

  @Property(tries = 8, seed = "11")
  void overUncertainPositions(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 2) int count,
      @ForAll @IntRange(min = 2, max = 4) int snapshots) {
    Scene scene = Scenes.random(seed, count);
    assertSecondOrder(
        problem(
            scene.withTargets(
                scene.targets().stream()
                    .map(target -> target.withUncertainty(Covariance.ofDeviations(0.05, 0.02, 0.1)))
                    .toList()),
            BasisKind.DERIVATIVE),
        snapshots,
        seed);
  }

  @Property(tries = 20, seed = "11")
  void theOneSnapshotFormEqualsTheGeneralOne(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 6) int count, @ForAll boolean inPlane) {
    WhitenedProblem problem =
        problem(
            Scenes.random(seed, count).withKnown(inPlane ? List.of(Axis.Y) : List.of()),
            BasisKind.MATCHED);
    assertAsGeneral(new OneSnapshotTrace(problem), problem, 1, seed);
  }

  @Property(tries = 20, seed = "11")
  void theFormForAWideBandEqualsTheGeneralOne(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3) int snapshots,
      @ForAll boolean delayed,
      @ForAll boolean inPlane) {
    Coherence coherence = delayed ? Coherence.UNKNOWN_DELAY : Coherence.FULL;
    Scene scene =
        GeneralScenes.random(seed)
            .withBand(Band.around(GeneralScenes.CARRIER, 2e9, 11, coherence))
            .withKnown(inPlane ? List.of(Axis.Y) : List.of());
    WhitenedProblem problem = problem(scene, BasisKind.DERIVATIVE);
    assertAsGeneral(BatchedTrace.sharingTables(problem).apply(snapshots), problem, snapshots, seed);
  }

  @Property(tries = 2, seed = "12")
  void aBandInUnequalSubbandsEqualsTheGeneralForm(@ForAll long seed) {
    Band band = Band.around(GeneralScenes.CARRIER, 2e9, 257, Coherence.FULL);
    WhitenedProblem problem =
        problem(GeneralScenes.random(seed).withBand(band), BasisKind.DERIVATIVE);
    assertAsGeneral(BatchedTrace.sharingTables(problem).apply(2), problem, 2, seed);
  }

  @Property(tries = 30, seed = "12")
  void theFormForManyInstantsEqualsTheGeneralOne(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3) int snapshots,
      @ForAll boolean delayed,
      @ForAll SnapshotOrder order) {
    Coherence coherence = delayed ? Coherence.UNKNOWN_DELAY : Coherence.FULL;
    Scene scene =
        GeneralScenes.moving(seed, 12, order)
            .withBand(Band.around(GeneralScenes.CARRIER, 2e9, 3, coherence));
    WhitenedProblem problem = problem(scene, BasisKind.DERIVATIVE, snapshots, 0.05);
    // A relaxation has several rows for each slot.
    int rows = 2 * snapshots;
    assertAsGeneral(BatchedTrace.sharingTables(problem).apply(rows), problem, rows, seed);
  }

  private static void assertAsGeneral(
      Objective form, WhitenedProblem problem, int snapshots, long seed) {
    double[] point = new Starts(problem, snapshots, seed).random();
    double[] special = new double[point.length];
    double[] general = new double[point.length];
    assertThat(form.evaluate(point, special))
        .isFinite()
        .isCloseTo(new MeanTrace(problem, snapshots).evaluate(point, general), within(1e-8));
    assertThat(special).containsExactly(general, within(1e-7));
  }
}
