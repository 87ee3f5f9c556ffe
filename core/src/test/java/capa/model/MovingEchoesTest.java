package capa.model;

import static capa.GeneralScenes.band;
import static capa.GeneralScenes.within;
import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.GeneralScenes;
import capa.Outcome;
import capa.design.Design;
import capa.matrix.ComplexMatrix;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.SnapshotOrder;
import capa.scene.Target;
import capa.scene.Timing;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds the model of moving targets to plain loops, and to the bound, which is computed in another
 * way.
 */
class MovingEchoesTest {
  private static final int PULSES = 5;
  private static final double INTERVAL = 2e-3;

  @ParameterizedTest
  @CsvSource({"SMGD, IN_TURN", "SMGD, AT_ONCE", "ORTHOGONAL, IN_TURN", "RANDOM, IN_TURN"})
  void theEchoIsTheSumOverBothLegsAtEachSamplesOwnTime(
      DesignOptions.Method method, SnapshotOrder order) {
    Scenario scenario = scenario(1, method, order, Coherence.FULL, false);
    Scene scene = scenario.scene().withNoise(1e-60);
    Design design = Capa.design(scenario, Capa.integrate(scenario, Capa.plan(scenario)));
    ComplexMatrix currents = Capa.current(scenario, design, null).samples();
    ComplexMatrix echo = Capa.echo(scenario.withScene(scene), design, null).samples();
    int snapshots = currents.rows() / 3;
    ComplexMatrix expected = new ComplexMatrix(echo.rows(), echo.columns());
    for (int row = 0; row < echo.rows(); row++) {
      int frequency = row / snapshots / PULSES;
      int snapshot = row % snapshots;
      double time =
          INTERVAL
              * (row / snapshots % PULSES
                  - (PULSES - 1) / 2.0
                  + (order == SnapshotOrder.IN_TURN
                      ? (snapshot - (snapshots - 1) / 2.0) / snapshots
                      : 0));
      for (Target target : scene.targets()) {
        Point place = target.position().plus(target.velocity().times(time));
        ComplexMatrix field =
            currents
                .block(frequency * snapshots + snapshot, 1, 0, currents.columns())
                .times(leg(scene, scene.tx(), frequency, place).transpose());
        ComplexMatrix gain =
            ComplexMatrix.ofRows(1, List.of(target.reflection().times(scene.channelGain())));
        expected.setBlock(
            row,
            0,
            expected
                .block(row, 1, 0, echo.columns())
                .plus(1, gain.times(field).times(leg(scene, scene.rx(), frequency, place))));
      }
    }
    assertThat(echo.plus(-1, expected).normSquared()).isLessThan(1e-22 * expected.normSquared());
  }

  private static ComplexMatrix leg(Scene scene, Aperture array, int frequency, Point target) {
    double wavenumber = 2 * Math.PI * scene.frequencies().get(frequency) / scene.speed();
    return ComplexMatrix.ofRows(
        1,
        ((Shape.Discrete) array.shape())
            .elements().stream()
                .map(element -> array.pose().toScene(element).distanceTo(target))
                .map(
                    distance ->
                        Complex.polar(
                            scene.wavelength() / Math.sqrt(4 * Math.PI) / distance,
                            -wavenumber * distance))
                .toList());
  }

  @ParameterizedTest
  @CsvSource({
    "SMGD, IN_TURN, FULL, false",
    "SMGD, AT_ONCE, UNKNOWN_DELAY, false",
    "SMGD, IN_TURN, NONE, false",
    "ORTHOGONAL, IN_TURN, FULL, false",
    "SMGD, IN_TURN, FULL, true",
    "SMGD, IN_TURN, UNKNOWN_DELAY, true"
  })
  void theCovarianceOfAFitIsTheBound(
      DesignOptions.Method method, SnapshotOrder order, Coherence coherence, boolean oneWay) {
    Outcome outcome = Capa.run(scenario(2, method, order, coherence, oneWay));
    for (int n = 0; n < 2; n++) {
      double[][] fitted = outcome.estimation().targets().get(n).velocity().stateCovariance();
      double[][] bound = outcome.bound().stateMatrix();
      int target = n;
      int[] rows = IntStream.range(0, 6).map(i -> i / 3 * 6 + 3 * target + i % 3).toArray();
      for (int i = 0; i < 6; i++) {
        for (int j = 0; j < 6; j++) {
          assertThat(Math.abs(fitted[i][j] - bound[rows[i]][rows[j]]))
              .isLessThan(1e-3 * Math.sqrt(fitted[i][i] * fitted[j][j]));
        }
      }
    }
  }

  private static Scenario scenario(
      long seed,
      DesignOptions.Method method,
      SnapshotOrder order,
      Coherence coherence,
      boolean oneWay) {
    Random random = new Random(seed);
    Supplier<Aperture> array =
        () ->
            new Aperture(
                new Shape.Elements(Stream.generate(() -> within(random, 0.1)).limit(19).toList()),
                new Pose(
                    within(random, 0.2), within(random, 0.3).plus(Axis.Z.unit()), Axis.Y.unit()));
    Scene scene =
        GeneralScenes.radar(
                array.get(),
                array.get(),
                GeneralScenes.target(-0.3, 0.1, 0.9).withVelocity(within(random, 3)),
                GeneralScenes.target(0.4, -0.2, 1.1).withVelocity(within(random, 3)))
            .withBand(band(1e9, 3, coherence))
            .withSamples(PULSES)
            .withTiming(new Timing(INTERVAL, order, false));
    DesignOptions design = DesignOptions.DEFAULT.withMethod(method);
    return Scenario.of(
            "moving", (oneWay ? scene.withApertures(null, scene.rx()) : scene).withSnr(110))
        .withDesign(
            oneWay || method == DesignOptions.Method.ORTHOGONAL
                ? design
                : design.withSnapshots(2).withMaxIterations(20))
        .withEstimation(EstimationOptions.DEFAULT.withSpectrumPoints(0));
  }
}
