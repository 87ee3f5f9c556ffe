package capa.estimation;

import static capa.GeneralScenes.WAVELENGTH;
import static capa.GeneralScenes.band;
import static capa.GeneralScenes.line;
import static capa.GeneralScenes.radar;
import static capa.estimation.MovingScenes.design;
import static capa.estimation.MovingScenes.estimate;
import static capa.estimation.MovingScenes.moving;
import static capa.estimation.MovingScenes.normalisedError;
import static capa.estimation.MovingScenes.timed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.Capa;
import capa.GeneralScenes;
import capa.Sampled;
import capa.design.Design;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.EstimationOptions.Search;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import capa.scene.Coherence;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class MovingSearchTest {
  private static final DesignOptions ORTHOGONAL =
      DesignOptions.DEFAULT.withMethod(DesignOptions.Method.ORTHOGONAL);

  @ParameterizedTest
  @EnumSource
  void aBlindSearchFindsEachTargetWithinItsCovariance(MovingScenes scene) {
    assertHonest(scene.scenario, Search.BLIND, 6);
  }

  @ParameterizedTest
  @EnumSource
  void aLocalSearchFindsTargetsWhoseVelocityWasGivenWrongly(MovingScenes scene) {
    Scene given = scene.scenario.scene();
    assertHonest(
        scene.scenario.withScene(
            given.withTargets(
                given.targets().stream()
                    .map(
                        target ->
                            target
                                .withVelocity(Point.ZERO)
                                .withTrueVelocity(target.velocity())
                                .withTruePosition(
                                    target.position().plus(new Point(0.02, 0, -0.03))))
                    .toList())),
        Search.LOCAL,
        6);
  }

  @ParameterizedTest
  @EnumSource(names = {"LOCAL", "BLIND"})
  void twoTargetsAtOnePlaceWithDifferentVelocitiesAreTwoTargets(Search search) {
    for (double faster : new double[] {3, 0.5}) {
      assertHonest(
          timed(
              radar(
                      line(32),
                      line(32),
                      moving(0.3, 0, 1.5, 0, 0, 1),
                      moving(0.3, 0, 1.5, 0, 0, 1 + faster))
                  .withSnr(0),
              16),
          search,
          3);
    }
  }

  @Test
  void aTargetThatCrossesManyBeamsIsOneTarget() {
    Scene scene =
        Scene.oneWay(GeneralScenes.CARRIER, line(96), 1, List.of(moving(0.2, 0, 1.5, 6, 0, 1)))
            .withSnr(0);
    assertHonest(timed(scene, 128), Search.BLIND, 3);
  }

  @Test
  void aLocalSearchFollowsATargetBeyondTheUnambiguousSpeed() {
    assertHonest(
        timed(
            radar(
                    line(32),
                    line(32),
                    moving(0.3, 0, 3, 0, 0, 30).withTrueVelocity(new Point(0, 0, 33)))
                .withSnr(-10),
            16),
        Search.LOCAL,
        3);
  }

  @Test
  void aWideBandTellsASpeedBeyondTheUnambiguousOneIfMaxSpeedAllowsIt() {
    Scenario scenario =
        timed(
                radar(line(2), line(8), moving(0.5, 0, 4, 0, 0, 20))
                    .withBand(band(2e9, 64, Coherence.FULL))
                    .withSnr(0),
                16)
            .withDesign(ORTHOGONAL);
    assertHonest(
        scenario.withEstimation(scenario.estimation().withMaxSpeed(30.0)), Search.BLIND, 2);
  }

  @ParameterizedTest
  @EnumSource(names = {"LOCAL", "BLIND"})
  void transmittersThatTakeTurnsTellTheNextAlias(Search search) {
    Scenario scenario = MovingScenes.TIME_DIVISION_MIMO.scenario;
    Target fast = scenario.scene().targets().get(0).withTrueVelocity(new Point(1, 0, 21));
    assertHonest(scenario.withScene(scenario.scene().withTargets(List.of(fast))), search, 3);
  }

  @Test
  void aliasesThatOneFrequencyCannotTellApartAreNamedIfMaxSpeedAllowsBoth() {
    Scenario scenario = timed(radar(line(8), line(8), moving(0, 0, 0.5, 0, 0, 5)).withSnr(-10), 8);
    assertThat(
            estimate(
                    scenario.withEstimation(scenario.estimation().withMaxSpeed(14.0)),
                    design(scenario),
                    Search.BLIND)
                .warnings())
        .extracting(Notice::code)
        .contains("velocity-ambiguous");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 20, 50})
  void aSmallArrayGivesTheTransverseVelocityAWideCovariance(double snr) {
    Scenario scenario =
        timed(
                radar(line(1), line(2), moving(0, 0, 3, 2, 0, 1))
                    .withBand(band(0.3e9, 8, Coherence.FULL))
                    .withSnr(snr),
                16)
            .withDesign(ORTHOGONAL);
    Design design = design(scenario);
    for (int seed = 0; seed < 5; seed++) {
      Estimation found = estimate(scenario.withSeed(seed), design, Search.BLIND);
      assertThat(found.targets()).as("%s", found.warnings()).hasSize(1);
      VelocityEstimate velocity = found.targets().get(0).velocity();
      assertThat(velocity.covariance().xx())
          .isGreaterThan(
              100 * velocity.covariance().varianceAlong(found.targets().get(0).position().unit()));
      assertThat(Math.abs(velocity.error().x()))
          .isLessThan(4 * Math.sqrt(velocity.covariance().xx()));
      assertThat(Math.abs(velocity.error().z()))
          .isLessThan(4 * Math.sqrt(velocity.covariance().zz()));
    }
  }

  @Test
  void noiseAloneGivesNoTarget() {
    Scenario scenario = MovingScenes.TIME_DIVISION_MIMO.scenario;
    Design design = design(scenario);
    for (int seed = 0; seed < 8; seed++) {
      Scenario empty = scenario.withSeed(seed).withScene(scenario.scene().withTargets(List.of()));
      assertThat(estimate(empty, design, Search.BLIND).targets()).isEmpty();
    }
  }

  @Test
  void anEchoOfUnknownCurrentsGivesTheRadialVelocities() {
    Scenario scenario = MovingScenes.LINE.scenario;
    Sampled echo = Capa.echo(scenario, design(scenario), null);
    assertThat(echo.shape()).containsExactly(16, 1, 48);
    Estimation found =
        Capa.locate(
            scenario.withScene(scenario.scene().withTargets(List.of())),
            new Echo(echo.grid(), echo.samples(), true),
            null);
    assertThat(found.targets())
        .hasSize(2)
        .allSatisfy(
            estimate -> {
              Target truth = scenario.scene().targets().get(estimate.position().x() < 0 ? 0 : 1);
              assertThat(estimate.velocity().radial(estimate.position()))
                  .isCloseTo(truth.velocity().dot(truth.position().unit()), within(0.1));
            });
  }

  @Test
  void theVelocitySpectrumPeaksAtTheEstimateAndHasItsFirstNullOneDopplerCellAway() {
    Scenario scenario =
        timed(radar(line(8), line(8), moving(0, 0, 2, 0, 0, 3)).withSnr(40), 16)
            .withEstimation(EstimationOptions.DEFAULT.withSpectrumPoints(1001));
    Estimation found = estimate(scenario, design(scenario), Search.LOCAL);
    VelocitySpectrum spectrum = found.targets().get(0).velocity().spectrum();
    assertThat(spectrum.span().centre()).isCloseTo(3, within(0.01));
    assertThat(spectrum.values()[500]).isCloseTo(1, within(1e-3));
    double cell = WAVELENGTH / (2 * 16 * MovingScenes.INTERVAL);
    assertThat(spectrum.values()[500 + (int) Math.round(1000 * cell / spectrum.span().length())])
        .isLessThan(1e-3);
    assertThat(found.spectra())
        .hasSize(2)
        .allSatisfy(one -> assertThat(one.values()[500]).isCloseTo(1, within(1e-3)));
  }

  private static void assertHonest(Scenario scenario, Search search, int trials) {
    Design design = design(scenario);
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    for (int seed = 0; seed < trials; seed++) {
      Estimation found = estimate(scenario.withSeed(seed), design, search);
      assertThat(found.targets())
          .as("seed %d", seed)
          .hasSameSizeAs(scenario.scene().targets())
          .noneMatch(Estimate::doubtful);
      assertThat(found.warnings())
          .extracting(Notice::code)
          .as("seed %d", seed)
          .isSubsetOf("unresolved-targets", "ambiguous");
      found.targets().forEach(estimate -> errors.accept(normalisedError(estimate)));
    }
    assertThat(errors.getMax()).isLessThan(5);
    assertThat(errors.getAverage()).isBetween(0.25, 2.5);
  }
}
