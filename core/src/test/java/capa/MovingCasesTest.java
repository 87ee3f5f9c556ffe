package capa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.bound.Bound;
import capa.design.Design;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scene.Complex;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the bounds and the designs for moving targets to those of the NumPy model moving.py. */
class MovingCasesTest {
  static Stream<GeneralCase> timed() throws IOException {
    return GeneralCase.read("moving-cases.json").stream()
        .filter(
            one ->
                one.json().get("scenario").has("timing") && one.json().findValue("errors") == null);
  }

  static Stream<GeneralCase> optimised() throws IOException {
    return GeneralCase.read("moving-cases.json").stream()
        .filter(one -> one.json().has("lowestTrace"));
  }

  static Stream<GeneralCase> published() throws IOException {
    return timed().filter(one -> one.json().has("published"));
  }

  @ParameterizedTest
  @MethodSource("timed")
  void givenCurrentsGiveTheModelsBound(GeneralCase reference) {
    Bound bound = Scenes.bound(reference.scene(), given(reference));
    double[][] states = Objects.requireNonNull(bound.stateMatrix());
    assertThat(states.length).isEqualTo(reference.json().findValue("diagonal").size());
    for (int i = 0; i < states.length; i++) {
      assertAgrees(states[i][i], reference.json().findValue("diagonal").get(i).asDouble(), 1e-6);
    }
    for (int i = 0; i < bound.matrix().length; i++) {
      assertThat(states[i]).startsWith(bound.matrix()[i]);
    }
    assertAgrees(Scenes.design(reference.scene(), given(reference)).trace(), bound.trace(), 1e-6);
  }

  @ParameterizedTest
  @MethodSource("published")
  void publishedFiguresAreMet(GeneralCase reference) {
    Bound bound = Scenes.bound(reference.scene(), given(reference));
    double tolerance = reference.number("/published/within");
    assertAgrees(
        Math.sqrt(Objects.requireNonNull(bound.velocityCovariance(0)).trace()),
        reference.number("/published/velocityRootTrace"),
        tolerance);
    if (reference.json().get("published").has("rootTrace")) {
      assertAgrees(Math.sqrt(bound.trace()), reference.number("/published/rootTrace"), tolerance);
    }
  }

  @ParameterizedTest
  @MethodSource("optimised")
  void designsReachTheModelsLowestTrace(GeneralCase reference) {
    double horizon = reference.json().at("/scenario/design/horizon").asDouble();
    Design design =
        Scenes.design(
            reference.scene(), DesignOptions.DEFAULT.withSnapshots(4).withHorizon(horizon));
    double lowest = reference.number("/lowestTrace/fourSnapshots");
    assertAgrees(design.trace(), lowest, 1e-2);
    assertAgrees(design.history().get(design.iterations()), design.trace(), 1e-6);
    assertThat(design.lowerBound()).isBetween(0.9 * lowest, lowest);
  }

  static DesignOptions given(GeneralCase reference) {
    if (reference.json().has("fixed")) {
      List<Complex> weights = new ArrayList<>();
      reference
          .json()
          .at("/fixed/weights")
          .forEach(
              row ->
                  row.forEach(
                      pair ->
                          weights.add(
                              new Complex(pair.get(0).asDouble(), pair.get(1).asDouble()))));
      return DesignOptions.DEFAULT
          .withFixedWeights(weights)
          .withBasis(BasisKind.PHASE)
          .withSnapshots(reference.json().at("/fixed/weights").size());
    }
    return reference.json().has("orthogonal")
        ? DesignOptions.DEFAULT.withMethod(DesignOptions.Method.ORTHOGONAL)
        : DesignOptions.DEFAULT;
  }

  private static void assertAgrees(double actual, double expected, double tolerance) {
    assertThat(actual).isCloseTo(expected, within(tolerance * expected));
  }
}
