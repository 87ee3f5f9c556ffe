package capa.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.matrix.ComplexMatrix;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RangeDopplerMapTest {
  private static final int FREQUENCIES = 128;
  private static final double WAVELENGTH = 4e-3;
  private static final double INTERVAL = 1e-4;

  /** The wavenumbers are this far apart, so paths repeat after about 20 m. */
  private static final double STEP = 0.3;

  /** The sizes leave the last run of channels and the last strip of rates partly empty. */
  @ParameterizedTest
  @CsvSource({"1, 16, -0.4", "3, 64, 0.1", "12, 64, 0.45", "12, 128, -0.2", "17, 128, 0.48"})
  void thePeakHoldsTheEnergyOfAllChannelsAtTheTargetsPathAndRate(
      int channels, int pulses, double share) {
    double period = WAVELENGTH / INTERVAL;
    RangeDopplerCell target = new RangeDopplerCell(7.3, share * period);
    Measurements data = echo(channels, pulses, target);
    SignalModel model =
        new SignalModel(
            data, data.parameters(List.of(), Coherence.FULL), new Excitation.Emission(1));

    RangeDopplerMap.Maximum peak =
        new RangeDopplerMap(new DopplerSpectra(model, false), new Interval(-period / 2, period / 2))
            .maxima(0)
            .get(0);

    assertThat(peak.cell().path()).isCloseTo(target.path(), within(Math.PI / STEP / FREQUENCIES));
    assertThat(peak.cell().rate()).isCloseTo(target.rate(), within(period / pulses / 2));
    // A peak between two bins loses under 1 dB along each axis.
    assertThat(peak.power() / data.energy()).isBetween(0.63, 1.0001);
    Measurements one = echo(1, pulses, target);
    double single =
        new RangeDopplerMap(
                new DopplerSpectra(model.of(one), false), new Interval(-period / 2, period / 2))
            .maxima(0)
            .get(0)
            .power();
    assertThat(peak.power() / single).isCloseTo(channels, within(1e-3));
  }

  /** Each channel sees the target with a gain of 1 and a random phase. */
  private static Measurements echo(int channels, int pulses, RangeDopplerCell target) {
    SampleTimes times =
        SampleTimes.of(
            IntStream.range(0, pulses).mapToObj(p -> p * INTERVAL).toList(), List.of(), List.of());
    List<Double> wavenumbers =
        IntStream.range(0, FREQUENCIES)
            .mapToObj(f -> 2 * Math.PI / WAVELENGTH + (f - FREQUENCIES / 2) * STEP)
            .toList();
    double[] phases = new Random(1).doubles(channels, 0, 2 * Math.PI).toArray();
    List<Point> rx =
        IntStream.range(0, channels).mapToObj(c -> new Point(c * WAVELENGTH / 2, 0, 0)).toList();
    return new Measurements(
        Channels.at(rx, Collections.nCopies(channels, rx.get(0)), WAVELENGTH),
        wavenumbers,
        times,
        wavenumbers.stream().map(k -> samples(k, times.pulses(), phases, target)).toList(),
        List.of(),
        1,
        true);
  }

  private static ComplexMatrix samples(
      double wavenumber, double[] pulses, double[] phases, RangeDopplerCell target) {
    ComplexMatrix samples = new ComplexMatrix(pulses.length, phases.length);
    for (int p = 0; p < pulses.length; p++) {
      double path = target.path() + target.rate() * pulses[p];
      for (int c = 0; c < phases.length; c++) {
        samples.set(p, c, Complex.polar(1, phases[c] - wavenumber * path));
      }
    }
    return samples;
  }
}
