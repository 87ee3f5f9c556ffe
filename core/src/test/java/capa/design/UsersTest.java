package capa.design;

import static capa.GeneralScenes.WAVELENGTH;
import static capa.GeneralScenes.band;
import static capa.GeneralScenes.grid;
import static capa.GeneralScenes.line;
import static capa.GeneralScenes.radar;
import static capa.GeneralScenes.target;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import capa.Capa;
import capa.GeneralCase;
import capa.Scenes;
import capa.matrix.ComplexMatrix;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Units;
import capa.scene.User;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Designs that serve communication users. */
class UsersTest {
  private static final Scene PANELS =
      radar(
          grid(8, 8).withPose(Pose.at(new Point(-0.3, 0, 0))),
          grid(12, 12),
          target(-0.2, 0.1, 1),
          target(0.3, -0.1, 0.8));

  static Stream<GeneralCase> cases() throws IOException {
    return GeneralCase.having("/lowestTrace/withUsers");
  }

  private static User user(double x, double sinr) {
    return new User(new Point(x, 0, 3), 1e-9, sinr);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void reachTheModelsOptimumWithALowerBoundBelowIt(GeneralCase reference) {
    Scenario scenario = Scenes.scenario(reference.scene());
    Design design = Scenes.design(scenario);
    double optimum = reference.number("/lowestTrace/withUsers");
    assertThat(design.warnings()).isEmpty();
    assertThat(design.trace() / optimum).isCloseTo(1, within(1e-3));
    assertThat(design.lowerBound() / optimum).isBetween(0.99, 1 + 1e-7);
    assertThat(design.referenceTrace()).isLessThan(design.trace() * (1 + 1e-3));
    if (scenario.scene().tx().shape() instanceof Shape.Discrete) {
      assertServed(scenario, design);
    }
  }

  /** From the exported current and Friis's equation alone. */
  private static void assertServed(Scenario scenario, Design design) {
    Scene scene = scenario.scene();
    ComplexMatrix current = Capa.current(scenario, design, null).samples();
    assertThat(current.normSquared() / scene.power()).isCloseTo(1, within(1e-6));
    List<Point> elements = ((Shape.Discrete) scene.tx().shape()).elements();
    for (int u = 0; u < scene.users().size(); u++) {
      User user = scene.users().get(u);
      List<Complex> channel =
          elements.stream()
              .map(scene.tx().pose()::toScene)
              .map(user.position()::distanceTo)
              .map(
                  d ->
                      Complex.polar(
                          scene.wavelength() / (4 * Math.PI * d), -scene.wavenumber() * d))
              .toList();
      double[] received =
          ComplexMatrix.ofRows(1, channel).times(current.transpose()).columnEnergies();
      double sinr =
          10
              * Math.log10(
                  received[u] / (Arrays.stream(received).sum() - received[u] + user.noise()));
      assertThat(sinr)
          .isGreaterThan(user.sinr() - 0.001)
          .isCloseTo(design.users().get(u).sinr(), within(1e-4));
    }
  }

  @Test
  void sixteenUsersAndUncertainTargetsAreServed() {
    Scene crowded =
        radar(line(64), line(32), target(0.3, 0, 2))
            .withUsers(IntStream.range(0, 16).mapToObj(u -> user(0.4 * u - 3, 10 + u)).toList());
    Scene uncertain =
        PANELS
            .withUsers(List.of(user(1, 25), user(-2, 20)))
            .withTargets(
                PANELS.targets().stream()
                    .map(
                        target -> target.withUncertainty(Covariance.ofDeviations(0.05, 0.05, 0.05)))
                    .toList());
    for (Scene scene : List.of(crowded, uncertain)) {
      Design design = Scenes.design(Scenes.scenario(scene));
      assertThat(design.warnings()).isEmpty();
      assertThat(design.lowerBound()).isLessThan(design.trace());
      assertServed(Scenes.scenario(scene), design);
    }
  }

  @Test
  void theMostThatCanBeReachedIsReachedAndNoMore() {
    List<User> users = List.of(user(1, 0), user(1.3, 0), new User(new Point(-2, 0, 3), 1e-14, 0));
    double most = Demands.maxCommonSinr(Scenes.scenario(PANELS.withUsers(users)));
    DoubleFunction<Scenario> asking =
        sinr ->
            Scenes.scenario(
                PANELS.withUsers(
                    users.stream()
                        .map(user -> new User(user.position(), user.noise(), sinr))
                        .toList()));
    assertServed(asking.apply(most - 0.01), Scenes.design(asking.apply(most - 0.01)));
    List<Notice> errors =
        catchThrowableOfType(RejectedException.class, () -> Capa.run(asking.apply(most + 0.5)))
            .errors();
    assertThat(errors).extracting(Notice::field).containsExactly("users[0].sinr", "users[1].sinr");
    assertThat(errors.get(0).message())
        .contains(String.format(Locale.ROOT, "and %.2f dB", Math.floor(100 * most) / 100));
  }

  @Test
  void oneUserAloneGetsAtMostTheWholeArraysGain() {
    Scene scene = PANELS.withUsers(List.of(new User(new Point(-0.3, 0, 300), 1e-9, 60)));
    double friis = 10 * Math.log10(64 * Math.pow(WAVELENGTH / (4 * Math.PI * 300), 2) / 1e-9);
    assertThat(Demands.maxCommonSinr(Scenes.scenario(scene))).isCloseTo(friis, within(1e-4));
    assertThatThrownBy(() -> Capa.run(Scenes.scenario(scene)))
        .hasMessageContaining("users[0].sinr: asks for 60.00 dB");
  }

  @Test
  void aLowerBoundAboveTheTraceIsReportedAndWithheld() {
    Draft draft = new Draft(DesignOptions.Method.SMGD, BasisKind.PHASE);
    draft.trace = 1;
    draft.lowerBound = 1.001;
    assertThat(draft.design().lowerBound()).isNull();
    assertThat(Scenes.codes(draft.design().warnings())).containsExactly("floor-above-trace");
  }

  @Test
  void whatCannotBeCombinedIsRefusedByName() {
    Scenario served = Scenes.scenario(PANELS.withUsers(List.of(user(1, 10))));
    assertThatThrownBy(() -> Capa.run(served.withDesign(DesignOptions.DEFAULT.withPhaseBits(2))))
        .hasMessageStartingWith("design.phaseBits: cannot be combined with users");
    assertThatThrownBy(
            () -> Capa.run(served.withScene(served.scene().withBand(band(1e9, 4, Coherence.FULL)))))
        .hasMessageStartingWith("users: applies only to a scene at its carrier");
    assertThatThrownBy(() -> Capa.run(served.withScene(served.scene().withUnits(Units.PAPER))))
        .hasMessageStartingWith("users: applies only to radar units");
  }
}
