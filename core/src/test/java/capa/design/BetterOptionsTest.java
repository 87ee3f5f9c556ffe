package capa.design;

import static capa.scene.Scene.LIGHT_SPEED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.Capa;
import capa.GeneralCase;
import capa.Lines;
import capa.Scenes;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.Band;
import capa.scene.Coherence;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Target;
import java.io.IOException;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BetterOptionsTest {
  private static final Pattern ADVICE =
      Pattern.compile("design.snapshots (\\d) with design.basis derivative .* about (\\S+) m²");
  private static final Scene BISTATIC = Lines.of(128, 3, LIGHT_SPEED, 0, Lines.target(5, 30));

  static IntStream seeds() {
    return IntStream.range(0, 20);
  }

  @Test
  void bistaticLinesKeepTheirDesignAndAreToldOfTwoSnapshots() {
    Design design = Scenes.design(BISTATIC, DesignOptions.DEFAULT);
    assertThat(design.snapshots()).isEqualTo(1);
    assertThat(design.basis()).isEqualTo(BasisKind.PHASE);
    assertThat(design.trace()).isCloseTo(3.22466e-4, withinPercentage(1e-3));
    assertThat(warning(design).orElseThrow().message())
        .contains("485 times better", "design.snapshots 2 ", "only the phase basis");
    assertAdviceHolds(BISTATIC, DesignOptions.DEFAULT);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void otherBistaticLinesAreToldOfOptionsThatReachTheStatedTrace(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Target[] targets =
        Stream.generate(() -> Lines.target(random.nextDouble(3, 9), random.nextDouble(-40, 40)))
            .limit(1 + seed % 3)
            .toArray(Target[]::new);
    assertAdviceHolds(
        Lines.of(random.nextInt(32, 160), random.nextDouble(2, 5), LIGHT_SPEED, 20, targets),
        DesignOptions.DEFAULT);
  }

  /** The baselines span gains on both sides of ten, which a full design measures. */
  @ParameterizedTest
  @MethodSource("seeds")
  void rectanglesAreWarnedExactlyIfAFullDesignIsTenTimesBetter(int seed) {
    Scene near = Scenes.random(seed, 1 + seed % 4);
    Aperture moved = near.tx().withPose(Pose.at(new Point(-0.06 * seed, 0, 0)));
    Scene scene = near.withApertures(moved, near.rx());
    Design design = Scenes.design(scene, DesignOptions.DEFAULT);
    double gain =
        design.trace() / Scenes.design(scene, DesignOptions.DEFAULT.withSnapshots(4)).trace();
    assertThat(warning(design).isPresent()).as("a gain of %s", gain).isEqualTo(gain > 10);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theEstimateSparesOrdinaryScenesASecondDesign(int seed) {
    Scenario scenario = Scenes.scenario(Scenes.random(seed, 2 + seed % 3).withFrequency(28e9));
    BasisDesigner designer =
        new BasisDesigner(scenario, Capa.integrate(scenario, Capa.plan(scenario)));
    assertThat(BetterOptions.mayExist(scenario, designer.physics(), designer.design())).isFalse();
  }

  static Stream<GeneralCase> references() throws IOException {
    return GeneralCase.having("/lowestTrace/fourSnapshots");
  }

  /** The NumPy model's optima, for arrays of every shape and for bands. */
  @ParameterizedTest
  @MethodSource("references")
  void noTenfoldGainThatTheReferenceFindsIsMissed(GeneralCase reference) {
    Design design = Scenes.design(reference.scene(), DesignOptions.DEFAULT);
    double gain = design.trace() / reference.number("/lowestTrace/fourSnapshots");
    assertThat(gain <= 10 || warning(design).isPresent()).as("a gain of %s", gain).isTrue();
  }

  @Test
  void theAdviceKeepsToTheConstraintsAndTheBand() {
    assertAdviceHolds(BISTATIC, DesignOptions.DEFAULT.withPhaseBits(3));
    assertAdviceHolds(BISTATIC, DesignOptions.DEFAULT.withBasis(BasisKind.DERIVATIVE));
    assertAdviceHolds(
        BISTATIC, DesignOptions.DEFAULT.withBasis(BasisKind.MATCHED).withSnapshots(3));
    Scene incoherent = BISTATIC.withBand(Band.around(28e9, 1e9, 4, Coherence.NONE));
    assertAdviceHolds(incoherent, DesignOptions.DEFAULT);
    assertAdviceHolds(
        incoherent, DesignOptions.DEFAULT.withSteering(DesignOptions.Steering.CARRIER));
  }

  @Test
  void thereIsNoAdviceWhereLittleIsToBeGained() {
    Scene monostatic = Lines.of(128, 0, LIGHT_SPEED, 0, Lines.target(5, 30));
    Scene coherent = BISTATIC.withBand(Band.around(28e9, 2e9, 8, Coherence.FULL));
    assertThat(
            Stream.of(
                Scenes.design(Scenes.example(), DesignOptions.DEFAULT),
                Scenes.design(monostatic, DesignOptions.DEFAULT),
                Scenes.design(BISTATIC, DesignOptions.DEFAULT.withSnapshots(2)),
                Scenes.design(coherent, DesignOptions.DEFAULT.withBasis(BasisKind.PHASE))))
        .allSatisfy(design -> assertThat(design.warnings()).isEmpty());
  }

  /** Follows the advice as a user would, and compares the result with what was promised. */
  private static void assertAdviceHolds(Scene scene, DesignOptions options) {
    Design design = Scenes.design(scene, options);
    Matcher advice = ADVICE.matcher(warning(design).orElseThrow().message());
    assertThat(advice.find()).isTrue();
    int snapshots = Integer.parseInt(advice.group(1));
    Design better =
        Scenes.design(scene, options.withBasis(BasisKind.DERIVATIVE).withSnapshots(snapshots));
    assertThat(better.trace() / Double.parseDouble(advice.group(2))).isBetween(0.8, 1.02);
    assertThat(design.trace() / better.trace()).isGreaterThan(10);
  }

  private static Optional<Notice> warning(Design design) {
    return design.warnings().stream()
        .filter(notice -> notice.code().equals("better-options"))
        .findFirst();
  }
}
