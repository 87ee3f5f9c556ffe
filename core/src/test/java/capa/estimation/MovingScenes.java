package capa.estimation;

import static capa.GeneralScenes.WAVELENGTH;
import static capa.GeneralScenes.band;
import static capa.GeneralScenes.grid;
import static capa.GeneralScenes.line;
import static capa.GeneralScenes.radar;
import static capa.GeneralScenes.target;

import capa.Capa;
import capa.GeneralScenes;
import capa.Sampled;
import capa.design.Design;
import capa.matrix.Cholesky;
import capa.matrix.RealVectors;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.Coherence;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Target;
import capa.scene.Timing;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Scenes with moving targets, one for each way in which an echo can be made. */
enum MovingScenes {
  LINE(
      radar(line(48), line(48), moving(-0.6, 0, 2, 3, 0, -4), moving(0.8, 0, 2.5, -5, 0, 2))
          .withSnr(-10),
      DesignOptions.DEFAULT),
  PANELS_IN_A_BAND(
      panels().withBand(band(1e9, 4, Coherence.FULL)), DesignOptions.DEFAULT.withSnapshots(2)),
  PANELS_WITH_AN_UNKNOWN_DELAY(
      panels().withBand(band(1e9, 3, Coherence.UNKNOWN_DELAY)), DesignOptions.DEFAULT),
  PANELS_WITHOUT_COHERENCE(
      panels().withBand(band(1e9, 2, Coherence.NONE)), DesignOptions.DEFAULT.withSnapshots(2)),
  TIME_DIVISION_MIMO(
      radar(Aperture.of(new Shape.Line(3, 2 * WAVELENGTH)), line(4), moving(0.7, 0, 2, 1, 0, 5))
          .withBand(band(1e9, 16, Coherence.FULL))
          .withSnr(15),
      DesignOptions.DEFAULT.withMethod(DesignOptions.Method.ORTHOGONAL)),
  ONE_WAY(
      Scene.oneWay(GeneralScenes.CARRIER, grid(16, 16), 1, List.of(moving(0.2, 0.1, 0.8, 4, -2, 3)))
          .withSnr(10),
      DesignOptions.DEFAULT),
  RECTANGLES(
      radar(
              Aperture.of(-0.3, -0.1, -0.1, 0.1),
              Aperture.of(0.1, 0.3, -0.1, 0.1),
              moving(-0.3, 0, 0.8, 1.5, 0.2, -1),
              moving(0.2, 0.1, 1, -2, 0, 0.5))
          .withSnr(-10),
      DesignOptions.DEFAULT);

  /** The fastest unambiguous radial speed of a round trip is then 7.5 m/s. */
  static final double INTERVAL = 1e-3;

  final Scenario scenario;

  MovingScenes(Scene scene, DesignOptions design) {
    scenario = timed(scene, 16).withDesign(design);
  }

  static Scenario timed(Scene scene, int pulses) {
    return Scenario.of("moving", scene.withTiming(Timing.every(INTERVAL)).withSamples(pulses))
        .withEstimation(EstimationOptions.DEFAULT.withSpectrumPoints(0));
  }

  static Target moving(double x, double y, double z, double vx, double vy, double vz) {
    return target(x, y, z).withVelocity(new Point(vx, vy, vz));
  }

  static Scene panels() {
    return radar(
            grid(8, 8).withPose(Pose.at(new Point(-0.2, 0, 0))),
            grid(10, 10)
                .withPose(
                    new Pose(new Point(0.2, 0, 0), new Point(-0.2, 0, 1), new Point(0.1, 1, 0))),
            moving(-0.3, 0, 0.8, 1.5, 0.2, -1),
            moving(0.2, 0.1, 1, -2, 0, 3))
        .withSnr(-10);
  }

  static Design design(Scenario scenario) {
    return Capa.design(scenario, Capa.integrate(scenario, Capa.plan(scenario)));
  }

  /** The estimation from a simulated echo, with the errors of its estimates. */
  static Estimation estimate(Scenario scenario, Design design, EstimationOptions.Search search) {
    Sampled echo = Capa.echo(scenario, design, null);
    Scene scene = scenario.scene();
    return Capa.locate(
        scenario
            .withScene(
                scene.withTargets(
                    scene.targets().stream()
                        .map(target -> target.withTruePosition(target.actualPosition()))
                        .toList()))
            .withEstimation(scenario.estimation().withSearch(search)),
        new Echo(echo.grid(), echo.samples(), true),
        design);
  }

  /**
   * The squared error of position and velocity in units of their covariance, over the number of
   * unknowns. Its mean should be 1.
   */
  static double normalisedError(Estimate estimate) {
    double[] error =
        DoubleStream.concat(
                Arrays.stream(estimate.error().toArray()),
                Arrays.stream(estimate.velocity().error().toArray()))
            .toArray();
    double[][] covariance = estimate.velocity().stateCovariance();
    int[] free = IntStream.range(0, 6).filter(i -> covariance[i][i] > 0).toArray();
    double[] part = Arrays.stream(free).mapToDouble(i -> error[i]).toArray();
    double[][] block =
        Arrays.stream(free)
            .mapToObj(i -> Arrays.stream(free).mapToDouble(j -> covariance[i][j]).toArray())
            .toArray(double[][]::new);
    return RealVectors.dot(part, Cholesky.of(block).orElseThrow().solve(part)) / free.length;
  }
}
