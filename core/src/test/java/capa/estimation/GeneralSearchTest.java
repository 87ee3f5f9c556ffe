package capa.estimation;

import static capa.GeneralScenes.CARRIER;
import static capa.GeneralScenes.band;
import static capa.GeneralScenes.line;
import static capa.GeneralScenes.radar;
import static capa.GeneralScenes.target;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.Capa;
import capa.Outcome;
import capa.Sampled;
import capa.Scenes;
import capa.bound.Bound;
import capa.design.Design;
import capa.matrix.Assignment;
import capa.model.Physics;
import capa.quadrature.Plan;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.Region;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.Target;
import capa.scene.User;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The estimator on any array, band and link. */
class GeneralSearchTest {
  private static final int TRIALS = Integer.getInteger("capa.trials", 6);
  private static final DesignOptions DEFAULT = DesignOptions.DEFAULT;
  private static final DesignOptions ORTHOGONAL =
      DEFAULT.withMethod(DesignOptions.Method.ORTHOGONAL);

  private static Scenario named(String id, Scene scene, DesignOptions options) {
    return Scenario.of(id, scene).withDesign(options);
  }

  private static Target displaced(Target target, double x, double z) {
    return target.withTruePosition(target.position().plus(new Point(x, 0, z)));
  }

  static Stream<Named<Scenario>> scenarios() {
    Target left = displaced(target(-0.7, 0, 2), 0.004, 0.05);
    Target right = displaced(target(0.9, 0, 2.6), -0.003, -0.08);
    Scene lines = radar(line(48), line(48), left, right).withSnr(15);
    Aperture wall = Aperture.of(-0.12, 0.12, -0.12, 0.12);
    Scene walls =
        radar(
                wall.withPose(new Pose(new Point(-1, 0, 1), Axis.X.unit(), Axis.Y.unit())),
                wall.withPose(
                    new Pose(new Point(0, 0, 0), new Point(0, 0.2, 1), new Point(0.3, 1, 0))),
                target(0.2, 0.2, 1.1),
                target(-0.3, -0.2, 0.8))
            .withSnr(10);
    Scene uplink = Scene.oneWay(CARRIER, line(48), 1, List.of(left, right)).withSnr(15);
    Aperture ring = Aperture.of(new Shape.Circle(64, 0.25));
    Aperture upright =
        line(16).withPose(new Pose(new Point(0, 0, 0), Axis.Z.unit(), Axis.X.unit()));
    return Stream.of(
            named("line", lines, DEFAULT),
            named("line, two snapshots", lines, DEFAULT.withSnapshots(2)),
            named("orthogonal", radar(line(12), line(32), left, right).withSnr(25), ORTHOGONAL),
            named(
                "crossed lines",
                radar(upright, line(24), target(0.2, 0.3, 1)).withSnr(25),
                ORTHOGONAL),
            named(
                "phase only",
                lines,
                DEFAULT.withSnapshots(2).withAmplitude(DesignOptions.Amplitude.CONSTANT)),
            named("two bits", lines, DEFAULT.withPhaseBits(2)),
            named(
                "users",
                lines.withUsers(
                    List.of(
                        new User(new Point(0, 0, 3), 1e-8, 20),
                        new User(new Point(2, 0, 3), 1e-8, 25))),
                DEFAULT),
            named("walls", walls, DEFAULT),
            named("walls, two snapshots", walls, DEFAULT.withSnapshots(2)),
            named("walls in a band", walls.withBand(band(1e9, 4, Coherence.FULL)), DEFAULT),
            named("coherent", lines.withBand(band(1e9, 8, Coherence.FULL)), DEFAULT),
            named(
                "squinting",
                lines.withBand(band(5e8, 8, Coherence.FULL)),
                DEFAULT.withSteering(DesignOptions.Steering.CARRIER)),
            named("unknown delay", lines.withBand(band(1e9, 8, Coherence.UNKNOWN_DELAY)), DEFAULT),
            named(
                "incoherent",
                lines.withBand(band(1e9, 4, Coherence.NONE)),
                DEFAULT.withSnapshots(2)),
            named("one way", uplink, DEFAULT),
            named("one way, coherent", uplink.withBand(band(4e8, 16, Coherence.FULL)), DEFAULT),
            named(
                "inside a ring",
                Scene.oneWay(CARRIER, ring, 1, List.of(target(0.01, 0, 0), target(-0.08, 0.1, 0)))
                    .withSnr(50),
                DEFAULT),
            named(
                "above a ring",
                Scene.oneWay(CARRIER, ring, 1, List.of(target(0.3, 0.2, 1))).withSnr(30),
                DEFAULT),
            named(
                "off a line's plane",
                Scene.oneWay(CARRIER, line(48), 1, List.of(target(0.5, 0.6, 2)))
                    .withKnown(List.of(Axis.Y))
                    .withSnr(15),
                DEFAULT))
        .map(scenario -> Named.of(scenario.id(), scenario));
  }

  /** The errors, in units of the bound's deviations along each axis, have a mean square near 1. */
  @ParameterizedTest
  @MethodSource("scenarios")
  void bothSearchesErrAsTheBoundSays(Scenario scenario) {
    Plan plan = Capa.plan(scenario);
    Design design = Scenes.design(scenario);
    List<Axis> free = Physics.of(scenario.scene()).parameters().freeAxes();
    for (EstimationOptions options : List.of(Scenes.NO_SPECTRA, Scenes.BLIND)) {
      DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
      for (int seed = 0; seed < (options == Scenes.BLIND ? TRIALS / 3 : 4 * TRIALS); seed++) {
        Outcome outcome =
            Capa.evaluate(scenario.withSeed(seed).withEstimation(options), plan, design);
        assertThat(outcome.estimation().warnings()).isEmpty();
        assertThat(outcome.estimation().targets()).hasSameSizeAs(scenario.scene().targets());
        for (Estimate estimate : outcome.estimation().targets()) {
          Point truth = estimate.position().minus(estimate.error());
          int n = Assignment.nearest(List.of(truth), scenario.scene().actualPositions())[0];
          free.forEach(
              axis ->
                  squares.accept(
                      Math.pow(
                          estimate.error().along(axis) / outcome.bound().rootBounds(n).along(axis),
                          2)));
          assertThat(estimate.covariance().trace() / outcome.bound().covariance(n).trace())
              .isBetween(0.7, 1.4);
        }
      }
      assertThat(squares.getMax()).isLessThan(25);
      if (options != Scenes.BLIND) {
        assertThat(squares.getAverage()).isBetween(0.5, 1.7);
      }
    }
  }

  @Test
  void crossSectionPowerAndPhaseAreToldWhereTheyCanBe() {
    Scene scene = radar(line(48), line(48), target(0.5, 0, 2)).withSnr(100);
    Estimate coherent = first(scene.withBand(band(1e9, 4, Coherence.FULL)));
    assertThat(coherent.rcs()).isCloseTo(0.5, within(1e-3));
    assertThat(coherent.phase()).isCloseTo(40, within(0.1));
    Estimate incoherent = first(scene.withBand(band(1e9, 4, Coherence.NONE)));
    assertThat(incoherent.rcs()).isCloseTo(0.5, within(1e-3));
    assertThat(incoherent.phase()).isNull();
    Estimate emitter = first(Scene.oneWay(CARRIER, line(48), 1, scene.targets()).withSnr(100));
    assertThat(emitter.power()).isCloseTo(0.5, within(1e-3));
    assertThat(emitter.rcs()).isNull();
  }

  private static Estimate first(Scene scene) {
    return Capa.run(Scenario.of("one", scene)).estimation().targets().get(0);
  }

  @Test
  void withNoTargetListedAReflectionCountsThoseFound() {
    Scenario scenario = Scenario.of("paper", Scenes.random(2, 2)).withEstimation(Scenes.BLIND);
    Design design = Scenes.design(scenario);
    Sampled echo = Capa.echo(scenario, design, null);
    Estimation found =
        Capa.locate(
            scenario.withScene(scenario.scene().withTargets(List.of())),
            new Echo(echo.grid(), echo.samples()),
            design);
    assertThat(
            found.targets().stream()
                .mapToDouble(estimate -> estimate.reflection().abs())
                .sorted()
                .toArray())
        .containsExactly(
            scenario.scene().reflections().stream().mapToDouble(Complex::abs).sorted().toArray(),
            within(1e-2));
  }

  /** A radar board: too small to see curvature, so that range repeats every 9.6 m. */
  @Test
  void aRangeThatRepeatsIsTheNearestAndIsSaidToBeAmbiguousUnlessARegionSettlesIt() {
    Scene scene =
        radar(line(2), line(8), target(2, 0, 6), target(2.5, 0, 7.5))
            .withBand(band(1e9, 64, Coherence.FULL))
            .withSnr(15);
    Scenario scenario = named("board", scene, ORTHOGONAL).withEstimation(Scenes.BLIND);
    Estimation open = Capa.run(scenario).estimation();
    assertThat(Scenes.codes(open.warnings())).contains("ambiguous");
    assertThat(open.targets())
        .hasSize(2)
        .allSatisfy(estimate -> assertThat(estimate.error().length()).isLessThan(0.2));
    Region region = new Region(new Interval(-4, 4), new Interval(0, 0), new Interval(1, 9));
    Estimation settled =
        Capa.run(
                scenario.withEstimation(
                    new EstimationOptions(
                        EstimationOptions.Search.BLIND,
                        null,
                        null,
                        region,
                        1e-3,
                        80,
                        null,
                        0,
                        null)))
            .estimation();
    assertThat(settled.warnings()).isEmpty();
    assertThat(settled.targets())
        .hasSize(2)
        .allSatisfy(estimate -> assertThat(estimate.error().length()).isLessThan(0.2));
  }

  @ParameterizedTest
  @EnumSource(Coherence.class)
  void anExportedRecordingGivesItsTargetsAtTheBound(Coherence coherence) {
    Scene scene =
        radar(
                line(6).withPose(Pose.at(new Point(0.3, 0, 0))),
                line(32),
                target(-0.3, 0, 1),
                target(0.4, 0, 1.3))
            .withBand(band(2e9, 12, coherence))
            .withSnr(20);
    Scenario scenario = Scenes.scenario(scene).withDesign(ORTHOGONAL);
    Region region = new Region(new Interval(-0.6, 0.6), new Interval(0, 0), new Interval(0.6, 1.6));
    Estimation found =
        Capa.locate(
            Capa.recording(scenario, Scenes.design(scenario)),
            new RecordingOptions(
                coherence,
                null,
                new EstimationOptions(
                    EstimationOptions.Search.BLIND, null, 2, region, 1e-3, 80, null, 0, null)));
    Bound bound = Capa.run(scenario).bound();
    assertThat(found.noise() / scene.noise()).isCloseTo(1, within(0.1));
    assertThat(found.targets()).hasSize(2);
    for (int n = 0; n < 2; n++) {
      Estimate estimate =
          found
              .targets()
              .get(
                  Assignment.nearest(
                      scene.positions(), found.targets().stream().map(Estimate::position).toList())[
                      n]);
      assertThat(estimate.position().distanceTo(scene.positions().get(n)))
          .isLessThan(4 * Math.sqrt(bound.covariance(n).trace()));
      assertThat(estimate.covariance().trace() / bound.covariance(n).trace())
          .isCloseTo(1, within(0.15));
    }
  }
}
