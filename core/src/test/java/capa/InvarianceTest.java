package capa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.design.Design;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scene.Aperture;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The bound must not depend on how a scene is written down. */
class InvarianceTest {
  private static final String SEED = "20251";

  private static double trace(Scene scene, List<Complex> weights) {
    int snapshots = weights.size() / scene.targets().size();
    return Scenes.bound(
            scene,
            DesignOptions.DEFAULT
                .withSnapshots(snapshots)
                .withBasis(BasisKind.MATCHED)
                .withFixedWeights(weights))
        .trace();
  }

  private static <T> List<T> reversed(List<T> list) {
    return IntStream.range(0, list.size()).mapToObj(i -> list.get(list.size() - 1 - i)).toList();
  }

  @Property(tries = 25, seed = SEED)
  void orderOfTargetsAndSnapshots(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 6) int count,
      @ForAll @IntRange(min = 1, max = 3) int snapshots) {
    Scene scene = Scenes.random(seed, count);
    List<Complex> weights = Scenes.weights(seed, count * snapshots);
    assertThat(
            trace(scene.withTargets(reversed(scene.targets())), reversed(weights))
                / trace(scene, weights))
        .isCloseTo(1, within(1e-9));
  }

  @Property(tries = 25, seed = SEED)
  void translationOfTheWholeScene(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 5) int count,
      @ForAll @IntRange(min = -900, max = 900) int metres) {
    Scene scene = Scenes.random(seed, count);
    Point shift = new Point(metres, -0.37 * metres, 0);
    UnaryOperator<Aperture> move =
        box ->
            Aperture.of(
                box.x().min() + shift.x(),
                box.x().max() + shift.x(),
                box.y().min() + shift.y(),
                box.y().max() + shift.y());
    Scene moved =
        scene
            .withApertures(move.apply(scene.tx()), move.apply(scene.rx()))
            .withTargets(
                scene.targets().stream()
                    .map(target -> Target.at(target.position().plus(shift), target.reflection()))
                    .toList());
    List<Complex> weights = Scenes.weights(seed, 2 * count);
    assertThat(trace(moved, weights) / trace(scene, weights)).isCloseTo(1, within(1e-8));
  }

  @Property(tries = 25, seed = SEED)
  void commonPhaseOfWeightsAndReflections(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 5) int count,
      @ForAll @IntRange(max = 360) int degrees) {
    Scene scene = Scenes.random(seed, count);
    Complex turn = Complex.polar(1, Math.toRadians(degrees));
    List<Complex> weights = Scenes.weights(seed, count);
    Scene turned =
        scene.withTargets(
            scene.targets().stream()
                .map(target -> Target.at(target.position(), target.reflection().times(turn)))
                .toList());
    assertThat(
            trace(turned, weights.stream().map(weight -> weight.times(turn).times(1e7)).toList())
                / trace(scene, weights))
        .isCloseTo(1, within(1e-9));
  }

  @Property(tries = 25, seed = SEED)
  void theOptimumScalesWithNoiseOverPower(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 4) int count,
      @ForAll @IntRange(min = -30, max = 30) int decades) {
    Scene scene = Scenes.random(seed, count);
    double factor = Math.pow(10, decades);
    double scaled =
        Scenes.bound(
                scene.withPower(scene.power() * factor).withNoise(scene.noise() * 7),
                DesignOptions.DEFAULT)
            .trace();
    assertThat(scaled * factor / 7 / Scenes.bound(scene, DesignOptions.DEFAULT).trace())
        .isCloseTo(1, within(1e-9));
  }

  @Property(tries = 20, seed = SEED)
  void reportedWeightsGiveTheSameBoundAsFixedOnes(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 4) int count,
      @ForAll @IntRange(min = 1, max = 3) int snapshots) {
    Scene scene = Scenes.random(seed, count);
    DesignOptions options = DesignOptions.DEFAULT.withSnapshots(snapshots);
    Design design = Scenes.design(scene, options);
    assertThat(
            Scenes.bound(scene, options.withFixedWeights(design.weights().entries())).trace()
                / design.trace())
        .isCloseTo(1, within(1e-7));
    assertThat(design.history().get(design.iterations()) / design.trace())
        .isCloseTo(1, within(1e-7));
    assertThat(design.history()).isSortedAccordingTo(Comparator.reverseOrder());
  }
}
