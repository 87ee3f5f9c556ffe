package capa.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.matrix.ComplexMatrix;
import capa.scenario.BasisKind;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignalModelTest {
  private final PlainEchoes scan = PlainEchoes.scan(7);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void addsAndCorrelatesEchoesAsAPlainLoopDoes(boolean shaped) {
    ComplexMatrix samples = scan.noise(1);
    List<double[]> weights = new ArrayList<>();
    for (int f = 0; f < samples.rows(); f++) {
      double[] row = new double[samples.columns()];
      Arrays.fill(row, 1);
      row[3 * f] = 0;
      samples.set(f, 3 * f, new Complex(0, 0));
      weights.add(row);
    }
    Measurements data = scan.data(samples, 1).withWeights(weights);
    Envelope envelope = Envelope.constant(data, PlainEchoes.TARGET);
    int rows = shaped ? envelope.spatial().size(1) : 1;
    int columns = shaped ? envelope.spectral().size(1) : 1;
    ComplexMatrix coefficients = samples.block(1, rows, 4, columns).times(0.1);
    coefficients.set(0, 0, new Complex(1, 0));
    ComplexMatrix amplitudes = samples.block(0, samples.rows(), 40, 1);
    List<Scatterer> targets =
        List.of(
            new Scatterer(
                PlainEchoes.TARGET,
                Point.ZERO,
                0,
                0,
                shaped ? envelope.with(coefficients) : null,
                amplitudes,
                0));

    Measurements rest =
        new SignalModel(data, data.parameters(List.of(), Coherence.NONE), null).plus(-1, targets);

    SteeringVectors vectors =
        new SteeringVectors(
            new SignalModel(data, Parameters.PLAIN, null), targets, BasisKind.MATCHED);
    for (int f = 0; f < samples.rows(); f++) {
      ComplexMatrix vector = scan.echo(PlainEchoes.TARGET).block(f, 1, 0, samples.columns());
      for (int c = 0; c < samples.columns(); c++) {
        Complex factor = new Complex(0, 0);
        for (int i = 0; i < rows; i++) {
          for (int j = 0; j < columns; j++) {
            factor =
                factor.plus(
                    coefficients
                        .get(i, j)
                        .times(envelope.spatial().values(i)[c] * envelope.spectral().values(j)[f]));
          }
        }
        vector.set(0, c, vector.get(0, c).times(factor).times(weights.get(f)[c]));
      }
      ComplexMatrix expected =
          data.samples().get(f).plus(-1, amplitudes.block(f, 1, 0, 1).times(vector));
      assertThat(rest.samples().get(f).plus(-1, expected).normSquared()).isLessThan(1e-18);

      Measurements.Block block = data.blocks().get(f);
      SteeringVectors.Products products = vectors.correlate(block, vectors.amplitudes(block), true);
      assertThat(products.energy()).isCloseTo(expected.normSquared(), withinPercentage(1e-8));
      assertThat(products.gram().get(0, 0).re())
          .isCloseTo(vector.normSquared(), withinPercentage(1e-8));
      assertThat(products.residual().get(0, 0).minus(PlainEchoes.inner(vector, expected)).abs())
          .isLessThan(1e-8);
    }
  }
}
