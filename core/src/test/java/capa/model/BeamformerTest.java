package capa.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.matrix.ComplexMatrix;
import capa.scene.Coherence;
import capa.scene.Point;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BeamformerTest {
  @ParameterizedTest
  @EnumSource(Coherence.class)
  void thePowerIsTheEnergyOfTheProjectionOnTheSteeringVector(Coherence coherence) {
    PlainEchoes scan = PlainEchoes.scan(12);
    ComplexMatrix samples = scan.echo(PlainEchoes.TARGET).plus(1, scan.noise(1));
    List<Point> points =
        IntStream.range(0, 20)
            .mapToObj(i -> PlainEchoes.TARGET.plus(new Point(0.004, 0.002, 0.003).times(i)))
            .toList();
    int shared = coherence == Coherence.FULL ? samples.rows() : 1;
    double[] expected = new double[points.size()];
    for (int n = 0; n < expected.length; n++) {
      for (int f = 0; f < samples.rows(); f += shared) {
        ComplexMatrix vector = scan.echo(points.get(n)).block(f, shared, 0, samples.columns());
        expected[n] +=
            PlainEchoes.inner(vector, samples.block(f, shared, 0, samples.columns())).absSquared()
                / vector.normSquared();
      }
    }
    SignalModel model = scan.model(samples, 1, coherence);
    assertThat(Beamformer.exactPower(model, points))
        .containsExactly(expected, within(1e-10 * expected[0]));
    assertThat(new Beamformer(model).power(points))
        .containsExactly(expected, within(0.05 * expected[0]));
  }
}
