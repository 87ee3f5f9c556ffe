package capa.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.model.PlainEchoes;
import capa.scene.Point;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A recording with more samples than a search takes. */
class LargeRecordingTest {
  private static final Point TARGET = new Point(0.03, -0.02, 0.6);

  /** The squared correlation of two points' echoes in all channels. */
  private static double share(Bench bench, Point point) {
    Random random = new Random(1);
    var own = bench.record(List.of(Bench.Source.of(TARGET, 1, random)), 0, random).echo();
    var other = bench.record(List.of(Bench.Source.of(point, 1, random)), 0, random).echo();
    return PlainEchoes.inner(own, other).absSquared() / own.normSquared() / other.normSquared();
  }

  @Test
  void itsSpectraAreThoseOfAllItsChannels() {
    List<Point> scan = Bench.grid(64, 64, 0.008);
    Bench bench = Bench.radar(scan, scan, Bench.band(8e9, 2e7, 100));
    Random random = new Random(1);
    Recording recording = bench.record(List.of(Bench.Source.of(TARGET, 1, random)), 1e-4, random);

    Estimation found = Bench.locate(recording);

    Bench.assertFinds(found, List.of(TARGET));
    assertThat(found.spectra()).hasSize(3);
    for (Spectrum spectrum : found.spectra()) {
      int count = spectrum.values().length;
      int flank = count * 9 / 20;
      Point point = TARGET.with(spectrum.axis(), spectrum.span().sample(flank, count));
      assertThat(spectrum.values()[count / 2]).isCloseTo(1, within(1e-3));
      assertThat(spectrum.values()[flank]).isCloseTo(share(bench, point), within(2e-3));
    }
  }
}
