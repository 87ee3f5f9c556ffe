package capa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.current.BeamPattern;
import capa.design.Currents;
import capa.design.Design;
import capa.integration.BMatrices;
import capa.integration.Integrals;
import capa.matrix.ComplexMatrix;
import capa.model.Physics;
import capa.scenario.BasisKind;
import capa.scenario.DesignOptions;
import capa.scenario.GridSize;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Complex;
import capa.scene.Interval;
import capa.scene.Plane;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What users take away must give the report's numbers when they work from it alone. */
class ArrayExportsTest {
  private static final Scene SCENE =
      Scenes.with(
              Scenes.target(-0.8, 0.3, 2), Target.at(new Point(1.1, -0.4, 3), new Complex(3, -8)))
          .withFrequency(2e9);

  static Stream<DesignOptions> designs() {
    DesignOptions base = DesignOptions.DEFAULT;
    return Stream.of(
        base,
        base.withBasis(BasisKind.MATCHED),
        base.withSnapshots(3),
        base.withMethod(DesignOptions.Method.RANDOM).withSnapshots(2));
  }

  @ParameterizedTest
  @MethodSource("designs")
  void theSampledCurrentSpendsThePowerAndGivesTheBoundAtTheTruePositions(DesignOptions options) {
    List<Target> truth =
        SCENE.targets().stream()
            .map(
                target ->
                    Target.at(
                        target.position().plus(new Point(0.02, -0.03, 0.05)), target.reflection()))
            .toList();
    Scenario scenario =
        Scenes.scenario(
                SCENE.withTargets(
                    IntStream.range(0, 2)
                        .mapToObj(
                            n -> SCENE.targets().get(n).withTruePosition(truth.get(n).position()))
                        .toList()))
            .withDesign(options);
    // A multiple of the random current's 14 cells, so that no cell straddles a jump.
    GridSize grid = new GridSize(210, 210);
    Design design = Scenes.design(scenario);
    FieldModel model = new FieldModel(SCENE, Capa.current(scenario, design, grid));
    assertThat(model.power() / SCENE.power()).isCloseTo(1, within(1e-3));
    DMatrixRMaj expected = model.bound(truth);
    double[][] matrix = Capa.run(scenario).bound().matrix();
    for (int i = 0; i < 6; i++) {
      for (int j = 0; j < 6; j++) {
        assertThat(matrix[i][j])
            .isCloseTo(expected.get(i, j), within(2e-3 * Math.sqrt(matrix[i][i] * matrix[j][j])));
      }
    }
    ComplexMatrix echo = Capa.echo(scenario, design, grid).samples();
    assertThat(echo.plus(-1, model.echo(truth)).normSquared() / echo.normSquared())
        .isLessThan(1e-6);
  }

  @ParameterizedTest
  @MethodSource("designs")
  void theMatricesGiveThePowerAndTheBound(DesignOptions options) {
    Scenario scenario = Scenes.scenario(SCENE).withDesign(options);
    Integrals integrals = Capa.integrate(scenario, Capa.plan(scenario));
    Design design = Capa.design(scenario, integrals);
    BMatrices matrices = Capa.bMatrices(scenario, integrals);
    ComplexMatrix weights = design.weights();
    assertThat(form(matrices.b0(), weights, 0, 0).re() / SCENE.power()).isCloseTo(1, within(1e-9));
    DMatrixRMaj fisher = new DMatrixRMaj(10, 10);
    for (int i = 0; i < 6; i++) {
      for (int j = 0; j < 6; j++) {
        fisher.set(i, j, form(matrices.b1(), weights, i, j).re());
      }
    }
    for (int n = 0; n < 2; n++) {
      for (int i = 0; i < 8; i++) {
        Complex entry =
            i < 6 ? form(matrices.b3(), weights, i, n) : form(matrices.b2(), weights, i - 6, n);
        setBoth(fisher, i, 6 + n, entry.re());
        setBoth(fisher, i, 8 + n, -entry.im());
        if (i >= 6) {
          fisher.set(i + 2, 8 + n, entry.re());
        }
      }
    }
    CommonOps_DDRM.invert(fisher);
    assertThat(
            CommonOps_DDRM.trace(CommonOps_DDRM.extract(fisher, 0, 6, 0, 6))
                * SCENE.noise()
                / 2
                / design.trace())
        .isCloseTo(1, within(1e-6));
  }

  private static void setBoth(DMatrixRMaj matrix, int i, int j, double value) {
    matrix.set(i, j, value);
    matrix.set(j, i, value);
  }

  private static Complex form(ComplexMatrix blocks, ComplexMatrix weights, int i, int j) {
    int size = weights.columns();
    ComplexMatrix each =
        weights
            .conjugate()
            .times(blocks.block(i * size, size, j * size, size))
            .times(weights.transpose());
    return IntStream.range(0, each.rows())
        .mapToObj(l -> each.get(l, l))
        .reduce(Complex::plus)
        .orElseThrow();
  }

  @Test
  void aGridTooCoarseForTheCurrentIsFlagged() {
    Scenario scenario = Scenes.scenario(Scenes.example());
    Design design = Scenes.design(scenario);
    assertThat(Scenes.codes(Capa.current(scenario, design, new GridSize(64, 64)).warnings()))
        .containsExactly("coarse-grid");
    assertThat(Capa.current(scenario, design, null).warnings()).isEmpty();
  }

  @Test
  void theBeamOfOneTargetReachesTheMostThatThePowerAllowsAtThatTarget() {
    Scenario scenario = Scenes.scenario(Scenes.with(Scenes.target(1, 0, 3)));
    Design design = Scenes.design(scenario);
    Plane plane = new Plane(Axis.X, new Interval(-1, 2), 4, Axis.Z, new Interval(1, 4), 4, 0);
    double[][] pattern =
        BeamPattern.of(Currents.of(scenario, Physics.of(scenario.scene()), design), plane, 0)
            .get(0)
            .values();
    assertThat(pattern[2][2]).isCloseTo(1, within(1e-6));
    assertThat(pattern[2][0]).isLessThan(1e-3);
  }
}
