package capa.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.GeneralScenes;
import capa.matrix.Cholesky;
import capa.scenario.EstimationOptions;
import capa.scenario.Scenario;
import capa.scenario.TrackingOptions;
import capa.scene.Aperture;
import capa.scene.Covariance;
import capa.scene.ElementErrors;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Target;
import capa.study.Simulator;
import capa.study.TrackingScore;
import capa.study.Truth;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The errors of the elements are the same in every look, so a track must not average them away. */
class SystematicErrorTest {
  private static final int WORLDS = Integer.getInteger("capa.variants", 40);

  @Test
  void aFilterKeepsAnErrorThatEveryMeasurementShares() {
    MotionModel still = new MotionModel(1e-4, 1e-3, List.of());
    Covariance shared = Covariance.ofDeviations(0.01, 0.02, 0.03);
    Covariance noise = shared.plus(Covariance.ofDeviations(0.01, 0.01, 0.01));
    Motion state = still.initial(Point.ZERO, noise, Point.ZERO);
    for (int look = 0; look < 300; look++) {
      state =
          new Innovation(
                  still.predicted(state, 0.05),
                  new DMatrixRMaj(3, 1),
                  new DMatrixRMaj(noise.toMatrix()),
                  shared.toMatrix())
              .posterior();
      assertThat(Cholesky.of(new DMatrixRMaj(state.covariance()).get2DData())).isPresent();
    }
    assertThat(state.positionCovariance().zz()).isCloseTo(shared.zz(), withinPercentage(12));
    assertThat(state.positionCovariance().xx()).isBetween(shared.xx(), 0.8 * noise.xx());
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"true, 0", "false, 0", "true, 0.5"})
  void aLoopThroughImperfectElementsKeepsAnHonestNees(boolean selfCalibrate, double speed) {
    Aperture line =
        Aperture.of(new Shape.Line(32, GeneralScenes.WAVELENGTH / 2))
            .withErrors(new ElementErrors(0.5, 5, 0));
    Point start = new Point(-0.2, 0, 0.9);
    Scene scene =
        GeneralScenes.radar(
                line,
                line,
                Target.ofStrength(start, 1, 0)
                    .withUncertainty(Covariance.ofDeviations(0.02, 0, 0.02)))
            .withSnr(10);
    Scenario scenario =
        Scenario.of("imperfect", scene)
            .withTracking(new TrackingOptions(0.02, 0.5, 0.05, 0, null))
            .withEstimation(EstimationOptions.DEFAULT.withSelfCalibration(selfCalibrate));
    Truth truth =
        new Truth(
            List.of("a"),
            IntStream.range(0, 12)
                .mapToObj(
                    step ->
                        new Truth.Frame(
                            0.05 * step,
                            Map.of("a", start.plus(new Point(0.05 * step * speed, 0, 0)))))
                .toList(),
            Map.of());
    double nees = 0;
    for (long seed : new SplittableRandom(1).longs(WORLDS).toArray()) {
      TrackingScore score =
          Loops.score(truth, Loops.follow(new Simulator(scenario.withSeed(seed), truth)));
      assertThat(score.followed()).isEqualTo(1);
      nees += score.errors().orElseThrow().nees() / WORLDS;
    }
    // Two axes are unknown, and each world gives about one independent error.
    assertThat(nees).isCloseTo(2, within(3 * 2 / Math.sqrt(WORLDS)));
  }
}
