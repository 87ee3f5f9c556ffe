package capa.design;

import static capa.GeneralScenes.band;
import static capa.GeneralScenes.line;
import static capa.GeneralScenes.radar;
import static capa.GeneralScenes.target;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.Capa;
import capa.GeneralCase;
import capa.GeneralScenes;
import capa.Sampled;
import capa.Scenes;
import capa.bound.Spread;
import capa.manifold.Objective;
import capa.manifold.Packing;
import capa.model.Physics;
import capa.quadrature.Plan;
import capa.random.Draws;
import capa.scenario.DesignOptions;
import capa.scenario.GivenCurrent;
import capa.scenario.GridSize;
import capa.scenario.Scenario;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Shape;
import capa.scene.User;
import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Currents of one amplitude, and users' own currents. */
class PhaseOnlyTest {
  private static final DesignOptions CONSTANT =
      DesignOptions.DEFAULT.withAmplitude(DesignOptions.Amplitude.CONSTANT);

  static Stream<GeneralCase> cases() throws IOException {
    return GeneralCase.having("/lowestTrace/phaseOnlyOneSnapshot");
  }

  @ParameterizedTest
  @MethodSource("cases")
  void reachTheModelsOptimumAtOneAmplitude(GeneralCase reference) {
    for (int snapshots = 1; snapshots <= 2; snapshots++) {
      Scenario scenario =
          Scenes.scenario(reference.scene()).withDesign(CONSTANT.withSnapshots(snapshots));
      Design design = Scenes.design(scenario);
      double optimum =
          reference.number(
              snapshots == 1
                  ? "/lowestTrace/phaseOnlyOneSnapshot"
                  : "/lowestTrace/phaseOnlyTwoSnapshots");
      // These warnings are about the random scene and its one snapshot, and not about the
      // optimiser.
      assertThat(Scenes.codes(design.warnings())).isSubsetOf("better-options", "degenerate-bound");
      assertThat(design.trace() / optimum).isLessThan(1.02);
      assertThat(design.lowerBound()).isLessThanOrEqualTo(Math.min(optimum, design.trace()));
      assertThat(design.referenceTrace()).isLessThan(design.trace() * (1 + 1e-3));
      assertThat(
              Capa.evaluate(scenario, Capa.plan(scenario), design).bound().trace() / design.trace())
          .isCloseTo(1, within(1e-6));
      List<Complex> values = Capa.current(scenario, design, null).samples().entries();
      assertThat(values)
          .allSatisfy(
              value -> assertThat(value.abs() / values.get(0).abs()).isCloseTo(1, within(1e-12)));
    }
  }

  @Test
  void fewBitsBeatRoundingOnEverySceneAndClearlyOnAverage() throws IOException {
    DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
    for (GeneralCase reference : GeneralCase.having("/rounded").toList()) {
      for (int bits = 1; bits <= 2; bits++) {
        Scenario scenario =
            Scenes.scenario(reference.scene())
                .withDesign(DesignOptions.DEFAULT.withPhaseBits(bits));
        Design design = Scenes.design(scenario);
        ratios.accept(design.trace() / reference.number("/rounded/" + (bits - 1)));
        int levels = 1 << bits;
        for (Complex value : Capa.current(scenario, design, null).samples().entries()) {
          assertThat(Math.IEEEremainder(Math.atan2(value.im(), value.re()), 2 * Math.PI / levels))
              .isCloseTo(0, within(1e-12));
        }
      }
    }
    assertThat(ratios.getCount()).isGreaterThan(20);
    assertThat(ratios.getMax()).isLessThanOrEqualTo(1 + 1e-12);
    assertThat(ratios.getAverage()).isLessThan(0.9);
  }

  /** With eleven elements every setting of one bit can be tried. */
  @Test
  void oneBitFindsTheBestOfAllSettings() {
    Scenario scenario =
        Scenes.scenario(radar(line(11), line(32), target(-0.4, 0, 1), target(0.25, 0, 0.8)))
            .withDesign(DesignOptions.DEFAULT.withPhaseBits(1));
    Plan plan = Capa.plan(scenario);
    Design design = Scenes.design(scenario);
    double best = Double.POSITIVE_INFINITY;
    for (int setting = 0; setting < 1 << 10; setting++) {
      int signs = setting;
      Draft draft = new Draft(design.method(), design.basis());
      draft.anchors = design.anchors();
      draft.weights = design.weights();
      draft.phaseOnly =
          new PhaseOnly(1, IntStream.range(0, 11).mapToObj(i -> 180.0 * (signs >> i & 1)).toList());
      best = Math.min(best, Capa.evaluate(scenario, plan, draft.design()).bound().trace());
    }
    assertThat(design.trace() / best).isCloseTo(1, within(1e-9));
  }

  @Test
  void underUncertaintyItBeatsTheDesignForAPoint() {
    Scene exact = radar(line(48), line(48), target(-0.5, 0, 2), target(0.8, 0, 2));
    Scenario scenario =
        Scenes.scenario(
            exact.withTargets(
                exact.targets().stream()
                    .map(target -> target.withUncertainty(Covariance.ofDeviations(0.1, 0, 0.1)))
                    .toList()));
    Spread forPoint =
        Capa.evaluate(scenario, Capa.plan(scenario), Scenes.design(exact, CONSTANT)).spread();
    double free = Capa.run(scenario).spread().mean();
    for (DesignOptions options : List.of(CONSTANT, CONSTANT.withPhaseBits(3))) {
      assertThat(Capa.run(scenario.withDesign(options)).spread().mean())
          .isLessThan(forPoint.mean() / 3)
          .isLessThan(1.6 * free);
    }
  }

  @Property(tries = 12, seed = "7")
  void anExportedCurrentBroughtBackGivesTheSameBound(
      @ForAll long seed, @ForAll @IntRange(max = 3) int kind) {
    Scene scene =
        GeneralScenes.random(seed).withBand(kind == 3 ? band(1e9, 3, Coherence.FULL) : null);
    DesignOptions options =
        List.of(
                DesignOptions.DEFAULT.withSnapshots(2),
                CONSTANT,
                DesignOptions.DEFAULT.withPhaseBits(2),
                DesignOptions.DEFAULT)
            .get(kind);
    Scenario scenario = Scenes.scenario(scene).withDesign(options);
    Design design = Scenes.design(scenario);
    boolean sampled = scene.tx().shape() instanceof Shape.Rectangle && kind != 2;
    GridSize cells = Physics.of(scene).tx().halfWavelengthGrid();
    Sampled current =
        Capa.current(
            scenario,
            design,
            sampled
                ? new GridSize(4 * cells.nx(), 4 * cells.ny())
                : kind == 2 && scene.tx().shape() instanceof Shape.Rectangle ? cells : null);
    Scenario judged =
        scenario.withDesign(
            options.withCurrent(new GivenCurrent(current.grid(), current.samples())));
    Design given = Scenes.design(judged);
    assertThat(given.method()).isEqualTo(DesignOptions.Method.GIVEN);
    assertThat(given.warnings()).isEmpty();
    assertThat(given.referenceTrace()).isEqualTo(design.trace());
    assertThat(Capa.run(judged).bound().trace() / design.trace())
        .isCloseTo(1, within(sampled ? 1e-2 : 1e-6));
  }

  @Property(tries = 10, seed = "7")
  void theGradientsPassATaylorTest(@ForAll long seed) {
    Scenario scenario =
        Scenes.scenario(
                GeneralScenes.random(seed)
                    .withUsers(List.of(new User(new Point(1, 0, 3), 1e-7, 15))))
            .withDesign(DesignOptions.DEFAULT.withSnapshots(1));
    JointProblem problem =
        new BasisDesigner(scenario, Capa.integrate(scenario, Capa.plan(scenario))).jointProblem();
    PhaseShifters shifters = PhaseShifters.of(problem.basis(), problem.whitener(), 2, false);
    PhaseTrace phases = new PhaseTrace(problem.objective(2), shifters, 2);
    Draws draws = new Draws(seed, Draws.Purpose.STARTS);
    int rank = problem.nominal().rank();
    Downlink downlink = new Downlink(draws.gaussians(rank, 1), new double[] {30});
    for (Objective objective :
        List.of(
            phases,
            phases.ofCoordinates(),
            new AugmentedLagrangian(
                problem.objective(2), downlink, 2, new double[] {0.5}, new double[] {0.1}, 30))) {
      int columns = objective == phases ? shifters.count() : rank;
      GradientTest.assertSecondOrder(
          objective,
          Packing.pack(draws.gaussians(2, columns)),
          Packing.pack(draws.gaussians(2, columns).times(0.02)));
    }
  }
}
