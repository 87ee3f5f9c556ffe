package capa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.bound.Bound;
import capa.design.Design;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.DesignOptions.Direction;
import capa.scenario.DesignOptions.Finish;
import capa.scenario.DesignOptions.Method;
import capa.scene.ArrayKind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the bounds and the designs to those of the NumPy model. */
class ReferenceCasesTest {
  private static final String CASES = "capa.ReferenceCase#all";
  private static final DesignOptions DEFAULT = DesignOptions.DEFAULT;

  @ParameterizedTest
  @MethodSource(CASES)
  void fixedWeightsGiveTheModelsBound(ReferenceCase reference) {
    Bound bound =
        Scenes.bound(reference.scene(), DEFAULT.withFixedWeights(reference.fixedWeights()));
    double[] diagonal = reference.fixedDiagonal();
    for (int i = 0; i < diagonal.length; i++) {
      assertThat(bound.matrix()[i][i] / diagonal[i]).isCloseTo(1, within(1e-6));
    }
  }

  @ParameterizedTest
  @MethodSource(CASES)
  void smgdReachesTheBestSingleSnapshot(ReferenceCase reference) {
    Design phase = Scenes.design(reference.scene(), DEFAULT);
    assertReaches(phase, reference.lowest("phase"));
    assertThat(phase.lowerBound()).isLessThanOrEqualTo(reference.lowest("phaseRelaxation"));
    assertReaches(
        Scenes.design(reference.scene(), DEFAULT.withBasis(BasisKind.MATCHED)),
        reference.lowest("matched"));
  }

  @ParameterizedTest
  @MethodSource(CASES)
  void thePapersAlgorithmAloneReachesItToo(ReferenceCase reference) {
    assertReaches(
        Scenes.design(
            reference.scene(), DEFAULT.withDescent(Direction.FLETCHER_REEVES, Finish.NONE)),
        reference.lowest("phase"));
  }

  @ParameterizedTest
  @MethodSource(CASES)
  void severalSnapshotsReachTheirBest(ReferenceCase reference) {
    Design two = Scenes.design(reference.scene(), DEFAULT.withSnapshots(2));
    assertReaches(two, reference.lowest("twoSnapshots"));
    assertThat(two.lowerBound()).isLessThanOrEqualTo(reference.lowest("anySnapshots"));
    assertReaches(
        Scenes.design(reference.scene(), DEFAULT.withSnapshots(8)),
        reference.lowest("anySnapshots"));
  }

  @ParameterizedTest
  @MethodSource(CASES)
  void sdrFindsTheRelaxationsOptimumAndAGoodCurrent(ReferenceCase reference) {
    Design design = Scenes.design(reference.scene(), DEFAULT.withMethod(Method.SDR));
    assertThat(design.lowerBound() / reference.lowest("phaseRelaxation")).isBetween(1 - 1e-3, 1.0);
    assertThat(design.trace() / reference.lowest("phase")).isLessThan(1.05);
  }

  /**
   * The model's search can miss the lowest minimum, so a lower trace passes if the lower bound
   * allows it.
   */
  private static void assertReaches(Design design, double lowest) {
    assertThat(design.trace() / lowest).isLessThan(1 + 1e-3);
    assertThat(design.lowerBound())
        .isPositive()
        .isLessThan(design.trace())
        .isLessThanOrEqualTo(lowest);
  }

  @Test
  void theExampleGivesThePublishedFigures() {
    double one = Scenes.bound(Scenes.example(), DEFAULT).trace();
    assertThat(one / 1.23037076e-16).isCloseTo(1, within(1e-7));
    assertThat(one / Scenes.bound(Scenes.example(), DEFAULT.withSnapshots(2)).trace())
        .isCloseTo(4.04, within(0.005));
    assertThat(Scenes.bound(Scenes.example().withArray(ArrayKind.DISCRETE), DEFAULT).trace() / one)
        .isCloseTo(10.2, within(0.05));
  }
}
