package capa.estimation;

import static capa.GeneralScenes.band;
import static capa.GeneralScenes.grid;
import static capa.GeneralScenes.line;
import static capa.GeneralScenes.radar;
import static capa.GeneralScenes.target;
import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.GeneralScenes;
import capa.Outcome;
import capa.bound.Bound;
import capa.design.Design;
import capa.matrix.Assignment;
import capa.matrix.ComplexMatrix;
import capa.matrix.Ellipsoids;
import capa.quadrature.Plan;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.EstimationOptions.Search;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.ElementErrors;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Target;
import capa.scene.Timing;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Estimates through fresh draws of the errors, against the bounds and against their own
 * covariances.
 */
class SelfCalibrationTest {
  private static final ElementErrors ALL = new ElementErrors(0.5, 5, 2e-4);
  private static final ElementErrors GAINS = new ElementErrors(0.5, 5, 0);
  private static final DesignOptions ORTHOGONAL =
      DesignOptions.DEFAULT.withMethod(DesignOptions.Method.ORTHOGONAL);

  /**
   * An estimate this far out is on another lobe, which is no fault if it is said to be ambiguous.
   */
  private static final double OTHER_LOBE = 30;

  enum Imperfect {
    PANELS(
        radar(
                grid(8, 8).withPose(Pose.at(new Point(-0.2, 0, 0))).withErrors(GAINS),
                grid(10, 10)
                    .withPose(
                        new Pose(new Point(0.2, 0, 0), new Point(-0.2, 0, 1), new Point(0.1, 1, 0)))
                    .withErrors(ALL),
                target(-0.3, 0, 0.8),
                target(0.2, 0.1, 0.7))
            .withSnr(30),
        DesignOptions.DEFAULT.withSnapshots(2)),
    SMALL_PANELS(
        radar(
                grid(6, 6).withPose(Pose.at(new Point(-0.56, 0, 0))).withErrors(GAINS),
                grid(6, 6).withPose(Pose.at(new Point(0.56, 0, 0))).withErrors(GAINS),
                target(-0.42, 0.28, 1.4),
                target(0.56, -0.14, 1.68))
            .withSnr(30),
        DesignOptions.DEFAULT.withSnapshots(4)),
    ONE_LINE_IN_A_BAND(
        radar(
                line(24).withErrors(ALL),
                line(24).withErrors(ALL),
                target(-0.3, 0, 1),
                target(0.4, 0, 0.8))
            .withBand(band(1e9, 4, Coherence.FULL))
            .withSnr(30),
        DesignOptions.DEFAULT),
    MIMO(
        radar(line(12).withErrors(ALL), line(12).withErrors(ALL), target(0.1, 0, 0.4)).withSnr(40),
        ORTHOGONAL),
    MOVING_EMITTERS(
        Scene.oneWay(
                GeneralScenes.CARRIER,
                line(32).withErrors(ALL),
                1,
                List.of(
                    MovingScenes.moving(0.2, 0, 0.8, 4, 0, 3),
                    MovingScenes.moving(-0.4, 0, 0.9, -3, 0, -2)))
            .withSnr(40)
            .withTiming(Timing.every(1e-3))
            .withSamples(4),
        DesignOptions.DEFAULT),
    RECTANGLES(
        radar(
                Aperture.of(-0.3, -0.2, -0.05, 0.05).withErrors(GAINS),
                Aperture.of(0.1, 0.22, -0.06, 0.06).withErrors(GAINS),
                target(0.1, 0.05, 0.4))
            .withSnr(90),
        DesignOptions.DEFAULT);

    final Scenario scenario;

    Imperfect(Scene scene, DesignOptions design) {
      scenario =
          Scenario.of("imperfect", scene)
              .withDesign(design)
              .withEstimation(EstimationOptions.DEFAULT.withSpectrumPoints(0));
    }
  }

  @ParameterizedTest
  @EnumSource
  void selfCalibrationReachesTheHybridBound(Imperfect scene) {
    assertReachesItsBound(scene.scenario, 30);
  }

  @ParameterizedTest
  @EnumSource
  void aFitThatIgnoresTheErrorsHasTheUncorrectedError(Imperfect scene) {
    assertReachesItsBound(
        scene.scenario.withEstimation(scene.scenario.estimation().withSelfCalibration(false)), 80);
  }

  @ParameterizedTest
  @EnumSource
  void aBlindSearchFindsNoGhosts(Imperfect scene) {
    assertReachesItsBound(
        scene.scenario.withEstimation(scene.scenario.estimation().withSearch(Search.BLIND)), 4);
  }

  @Test
  void aTargetBelowTheGhostsIsFoundOnceTheErrorsAreFitted() {
    Scene scene =
        radar(
                line(4).withErrors(GAINS),
                line(8).withErrors(GAINS),
                target(0.3, 0, 1),
                Target.ofStrength(new Point(-0.5, 0, 1.5), 1e-3, 0))
            .withBand(band(1e9, 16, Coherence.FULL))
            .withSnr(50);
    assertReachesItsBound(
        Scenario.of("weak", scene)
            .withDesign(ORTHOGONAL)
            .withEstimation(EstimationOptions.DEFAULT.withSearch(Search.BLIND)),
        4);
  }

  @Test
  void theEstimatedErrorsAreThoseThatSpoiledTheEcho() {
    Scenario scenario =
        Scenario.of(
            "one",
            Scene.oneWay(
                    GeneralScenes.CARRIER,
                    line(64).withErrors(GAINS),
                    1,
                    List.of(target(0.2, 0, 1)))
                .withSnr(80));
    Design design = MovingScenes.design(scenario);
    ComplexMatrix spoiled = Capa.echo(scenario, design, null).samples();
    ComplexMatrix perfect =
        Capa.echo(scenario.withScene(scenario.scene().withApertures(null, line(64))), design, null)
            .samples();
    Calibration found = Capa.run(scenario).estimation().calibration();
    assertThat(found.tx()).isNull();
    assertThat(found.rx().position()).isEmpty();
    DoubleSummaryStatistics gains = new DoubleSummaryStatistics();
    DoubleSummaryStatistics phases = new DoubleSummaryStatistics();
    for (int e = 0; e < 64; e++) {
      Complex factor = spoiled.get(0, e).over(perfect.get(0, e));
      gains.accept(Math.pow(20 * Math.log10(factor.abs()) - found.rx().gain()[e], 2));
      phases.accept(
          Math.pow(
              Math.toDegrees(Math.atan2(factor.im(), factor.re())) - found.rx().phase()[e], 2));
    }
    // Only the common gain, the slope and the curvature stay unknown, which are a few of 64 parts.
    assertThat(gains.getAverage()).isLessThan(0.15 * 0.5 * 0.5);
    assertThat(phases.getAverage()).isLessThan(0.15 * 5 * 5);
  }

  /** Each squared error is taken in units of the bound, and of the estimate's own covariance. */
  private static void assertReachesItsBound(Scenario scenario, int trials) {
    Plan plan = Capa.plan(scenario);
    Design design = Capa.design(scenario, Capa.integrate(scenario, plan));
    DoubleSummaryStatistics inBound = new DoubleSummaryStatistics();
    DoubleSummaryStatistics inOwn = new DoubleSummaryStatistics();
    for (int seed = 0; seed < trials; seed++) {
      Outcome outcome = Capa.evaluate(scenario.withSeed(seed), plan, design);
      Bound bound =
          scenario.estimation().selfCalibrate()
              ? outcome.bound()
              : outcome.bound().budget().uncorrected();
      Estimation found = outcome.estimation();
      assertThat(found.targets())
          .as("seed %d", seed)
          .hasSameSizeAs(scenario.scene().targets())
          .noneMatch(Estimate::doubtful);
      assertThat(found.warnings())
          .extracting(Notice::code)
          .as("seed %d", seed)
          .isSubsetOf("ambiguous");
      assertThat(found.calibration() != null).isEqualTo(scenario.estimation().selfCalibrate());
      int[] order =
          Assignment.nearest(
              found.targets().stream().map(Estimate::position).toList(),
              scenario.scene().positions());
      for (int n = 0; n < order.length; n++) {
        Estimate estimate = found.targets().get(n);
        String field = "estimation.targets[" + n + "]";
        if (normalised(estimate.error(), estimate.covariance()) > OTHER_LOBE
            && found.warnings().stream().anyMatch(warning -> warning.field().equals(field))) {
          continue;
        }
        inBound.accept(normalised(estimate.error(), bound.covariance(order[n])));
        inOwn.accept(normalised(estimate.error(), estimate.covariance()));
        assertThat(Covariance.ofBlock(estimate.systematic(), 0).trace())
            .isPositive()
            .isLessThanOrEqualTo(estimate.covariance().trace() * (1 + 1e-9));
      }
    }
    assertThat(inOwn.getCount())
        .isGreaterThanOrEqualTo((long) (0.7 * trials * scenario.scene().targets().size()));
    double slack = 1 + 3 / Math.sqrt(inOwn.getCount());
    assertThat(inBound.getAverage()).isBetween(1 / (slack * slack), slack);
    assertThat(inOwn.getAverage()).isBetween(1 / (slack * slack), slack);
  }

  private static double normalised(Point error, Covariance covariance) {
    return Ellipsoids.semiAxes(covariance).stream()
        .filter(axis -> axis.dot(axis) > 1e-14 * covariance.trace())
        .mapToDouble(axis -> Math.pow(axis.dot(error) / axis.dot(axis), 2))
        .average()
        .orElseThrow();
  }
}
