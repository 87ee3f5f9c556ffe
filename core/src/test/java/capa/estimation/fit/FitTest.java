package capa.estimation.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.Scenes;
import capa.design.Currents;
import capa.matrix.ComplexMatrix;
import capa.model.Envelope;
import capa.model.Measurements;
import capa.model.Physics;
import capa.model.PlainEchoes;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.quadrature.Nodes;
import capa.random.Draws;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitTest {
  private static final Point TARGET = PlainEchoes.TARGET;
  private final PlainEchoes scan = PlainEchoes.scan(8);

  @ParameterizedTest
  @EnumSource(Coherence.class)
  void theGradientInPositionsDelaysAndEnvelopesPassesATaylorTest(Coherence coherence) {
    Point other = new Point(-0.1, 0.05, 0.3);
    SignalModel model =
        scan.model(
            scan.echo(TARGET).plus(0.5, scan.echo(other)).plus(1, scan.noise(1)), 1, coherence);
    Envelope flat = Envelope.constant(model.data(), TARGET);
    ComplexMatrix coefficients =
        scan.noise(0.01).block(0, flat.spatial().size(1), 0, flat.spectral().size(1));
    coefficients.set(0, 0, new Complex(1, 0));
    Point off = new Point(0.004, -0.003, 0.005);
    assertTaylor(
        Fit.of(
            model,
            List.of(
                Scatterer.at(TARGET.plus(off)).withEnvelope(flat.with(coefficients)),
                Scatterer.at(other.minus(off)))),
        1e-5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theGradientOnAnAperturePassesATaylorTest(boolean currentsKnown) {
    Scenario scenario = Scenes.scenario(Scenes.random(4, 3));
    scenario = scenario.withDesign(scenario.design().withSnapshots(2));
    Physics physics = Physics.of(scenario.scene());
    Nodes nodes = physics.rx().cells(physics.rx().halfWavelengthGrid());
    Draws draws = new Draws(1, Draws.Purpose.NOISE);
    SignalModel noise =
        new SignalModel(
            physics.measurements(nodes, List.of(draws.gaussians(2, nodes.count())), 1),
            physics.parameters(),
            currentsKnown ? Currents.excitation(scenario, physics, Scenes.design(scenario)) : null);
    List<Point> truth = scenario.scene().positions();
    Measurements data =
        noise.plus(
            1000,
            truth.stream()
                .map(at -> Scatterer.at(at).withAmplitudes(draws.gaussians(1, 2), 0))
                .toList());
    assertTaylor(
        Fit.of(
            noise.of(data),
            truth.stream().map(at -> Scatterer.at(at.plus(new Point(0.03, -0.02, 0.1)))).toList()),
        1e-3);
  }

  @Test
  void theCovarianceIsTheInverseOfTheFisherInformationByFiniteDifferences() {
    double noise = 0.01;
    ComplexMatrix echo = scan.echo(TARGET);
    List<ComplexMatrix> columns = new ArrayList<>();
    for (Axis axis : Axis.values()) {
      Point step = axis.unit().times(1e-7);
      columns.add(
          scan.echo(TARGET.plus(step)).plus(-1, scan.echo(TARGET.minus(step))).times(0.5e7));
    }
    // The last two unknowns are the real and the imaginary part of the gain.
    columns.add(echo);
    columns.add(new ComplexMatrix(echo.rows(), echo.columns(), echo.times(-1).im(), echo.re()));
    DMatrixRMaj information = new DMatrixRMaj(5, 5);
    for (int i = 0; i < 5; i++) {
      for (int j = 0; j < 5; j++) {
        information.set(i, j, 2 / noise * PlainEchoes.inner(columns.get(i), columns.get(j)).re());
      }
    }
    DMatrixRMaj bound = new DMatrixRMaj(5, 5);
    CommonOps_DDRM.invert(information, bound);

    double[][] covariance =
        Fit.of(scan.model(echo, noise, Coherence.FULL), List.of(Scatterer.at(TARGET)))
            .covariances(noise)
            .get(0)
            .toMatrix();

    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        assertThat(covariance[i][j])
            .isCloseTo(
                bound.get(i, j), within(1e-4 * Math.sqrt(bound.get(i, i) * bound.get(j, j))));
      }
    }
  }

  @Test
  void aConfinedFitStopsAtTheBoundaryThatAFreeOneCrosses() {
    SignalModel model = scan.model(scan.echo(TARGET), 1e-6, Coherence.FULL);
    List<Scatterer> start = List.of(Scatterer.at(TARGET.with(Axis.X, 0.015)));
    LevenbergMarquardt confined =
        LevenbergMarquardt.EXACT.confinedBy(
            (n, point) -> point.with(Axis.X, Math.min(point.x(), 0.02)));
    assertThat(LevenbergMarquardt.EXACT.refine(model, start).position(0).distanceTo(TARGET))
        .isLessThan(1e-6);
    assertThat(confined.refine(model, start).position(0).x()).isBetween(0.02 - 1e-5, 0.02);
  }

  /** What the gradient leaves unexplained of a step must shrink with the square of its length. */
  private static void assertTaylor(Fit fit, double step) {
    double[] gradient = fit.gradient();
    assertThat(gradient.length).isGreaterThanOrEqualTo(3 * fit.targets().size());
    for (int i = 0; i < gradient.length; i++) {
      int unknown = i;
      DoubleUnaryOperator remainder =
          h ->
              Fit.of(fit.model(), moved(fit, unknown, h)).residualEnergy()
                  - fit.residualEnergy()
                  + 2 * h * gradient[unknown];
      double h = i < fit.targets().size() * fit.model().parameters().derivatives() ? step : 1e-3;
      assertThat(Math.log10(remainder.applyAsDouble(h) / remainder.applyAsDouble(h / 10)))
          .as("unknown %d", i)
          .isCloseTo(2, within(0.1));
    }
  }

  /** The targets after a step in one unknown. Only the first may have an envelope. */
  private static List<Scatterer> moved(Fit fit, int unknown, double step) {
    SignalModel model = fit.model();
    List<Scatterer> targets = new ArrayList<>(fit.targets());
    int each = model.parameters().derivatives();
    if (unknown < each * targets.size()) {
      Scatterer target = targets.get(unknown / each);
      Point at = target.position();
      targets.set(
          unknown / each,
          unknown % each < 3
              ? model.moved(
                  target, at.plus(model.directions(at).get(unknown % each).times(step)), 0)
              : model.moved(target, at, step));
    } else {
      Envelope envelope = targets.get(0).envelope();
      ComplexMatrix coefficients = envelope.coefficients().times(1);
      int part = unknown - each * targets.size();
      int first = coefficients.re().length - envelope.termCount(model.parameters().isCoherent());
      (part % 2 == 0 ? coefficients.re() : coefficients.im())[first + part / 2] += step;
      targets.set(0, targets.get(0).withEnvelope(envelope.with(coefficients)));
    }
    return targets;
  }
}
