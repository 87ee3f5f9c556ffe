package capa.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.matrix.ComplexMatrix;
import capa.scene.Coherence;
import capa.scene.Complex;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;

class DelayProfileTest {
  @Test
  void peaksAtTheLengthOfACable() {
    PlainEchoes scan = PlainEchoes.scan(4);
    double cable = 0.37;
    ComplexMatrix samples = scan.echo(PlainEchoes.TARGET);
    for (int f = 0; f < samples.rows(); f++) {
      for (int c = 0; c < samples.columns(); c++) {
        samples.set(f, c, samples.get(f, c).times(Complex.polar(1, -scan.wavenumber(f) * cable)));
      }
    }
    SignalModel model = scan.model(samples, 1, Coherence.FULL);
    DelayProfile profile = new DelayProfile(model.parameters());

    DelayProfile.Peak highest =
        profile.peaks(model, List.of(PlainEchoes.TARGET), point -> 1).stream()
            .max(Comparator.comparingDouble(DelayProfile.Peak::power))
            .orElseThrow();

    // Steps of 250 MHz repeat after 1.2 m, and nine of them resolve 0.13 m.
    assertThat(profile.period()).isCloseTo(1.2, within(1e-9));
    assertThat(highest.growth()).isCloseTo(cable, within(0.13 / 4));
    assertThat(highest.power() / samples.normSquared()).isBetween(0.8, 1 + 1e-9);
  }
}
