package capa.estimation.detect;

import static org.assertj.core.api.Assertions.assertThat;

import capa.matrix.ComplexMatrix;
import capa.model.PlainEchoes;
import capa.model.Resolution;
import capa.model.SignalModel;
import capa.scene.Coherence;
import capa.scene.Point;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CfarTest {
  private final PlainEchoes scan = PlainEchoes.scan(24);

  @Test
  void whiteNoiseIsNoClutter() {
    assertThat(cfar(scan.noise(3)).greatestRatio(PlainEchoes.TARGET)).isEqualTo(1);
  }

  @Test
  void aCloudOfScatterersStandsFarAboveWhiteNoiseOfItsEnergy() {
    Random random = new Random(2);
    ComplexMatrix samples = scan.noise(1);
    for (int n = 0; n < 100; n++) {
      Point offset = new Point(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
      samples = samples.plus(1, scan.echo(PlainEchoes.TARGET.plus(offset.times(0.08))));
    }
    assertThat(cfar(samples).ratio(PlainEchoes.TARGET)).isGreaterThan(3);
  }

  private Cfar cfar(ComplexMatrix samples) {
    double variance = samples.normSquared() / samples.re().length;
    SignalModel model = scan.model(samples, variance, Coherence.FULL);
    return new Cfar(model, Resolution.of(model), variance);
  }
}
