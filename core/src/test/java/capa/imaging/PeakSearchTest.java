package capa.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import capa.matrix.ComplexMatrix;
import capa.model.PlainEchoes;
import capa.model.SignalModel;
import capa.scene.Coherence;
import capa.scene.Point;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PeakSearchTest {
  private static final SearchVolume VOLUME =
      SearchVolume.of(new Box(new Point(-0.3, -0.3, 0.2), new Point(0.3, 0.3, 0.7)));

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void findsTheTargetWhetherItsFirstImageIsSharpOrBlurred(boolean sharp) {
    PlainEchoes scan = PlainEchoes.scan(24);
    ComplexMatrix echo = scan.echo(PlainEchoes.TARGET);
    SignalModel model = scan.model(echo.plus(1, scan.noise(10)), 10, Coherence.FULL);
    PeakSearch search = new PeakSearch(model, VOLUME, sharp ? PeakSearch.THOROUGH : 1e6);

    Peak highest = search.peaks(model.data(), 0, progress -> {}).get(0);

    assertThat(search.isSharp()).isEqualTo(sharp);
    assertThat(highest.position().distanceTo(PlainEchoes.TARGET)).isLessThan(0.015);
    assertThat(highest.power()).isCloseTo(echo.normSquared(), withinPercentage(20));
  }

  @ParameterizedTest
  @CsvSource({"5000, false", "100, true"})
  void onlyAWeakTargetNeedsTheImageThroughAllChannels(double snr, boolean needsAll) {
    PlainEchoes scan = PlainEchoes.scan(48);
    ComplexMatrix echo = scan.echo(PlainEchoes.TARGET);
    double noise = echo.normSquared() / snr;
    SignalModel model = scan.model(echo.plus(1, scan.noise(noise)), noise, Coherence.FULL);
    PeakSearch search = new PeakSearch(model, VOLUME, PeakSearch.THOROUGH);
    AtomicBoolean imagedAll = new AtomicBoolean();

    Peak highest = search.peaks(model.data(), 20 * noise, done -> imagedAll.set(true)).get(0);

    assertThat(highest.position().distanceTo(PlainEchoes.TARGET)).isLessThan(0.015);
    assertThat(imagedAll.get()).isEqualTo(needsAll);
  }

  @ParameterizedTest
  @CsvSource({"300, 200, false", "300, 28, true", "1e6, 100, true"})
  void aTargetThatWasBrightNeedsNoSecondWholeImage(double firstSnr, double snr, boolean needsAll) {
    PlainEchoes scan = PlainEchoes.scan(48);
    ComplexMatrix noise = scan.noise(1);
    ComplexMatrix rest = noise.plus(Math.sqrt(snr), scan.echo(PlainEchoes.TARGET).normalised());
    ComplexMatrix first = scan.echo(new Point(-0.1, 0.1, 0.5)).normalised();
    SignalModel model = scan.model(rest.plus(Math.sqrt(firstSnr), first), 1, Coherence.FULL);
    PeakSearch search = new PeakSearch(model, VOLUME, PeakSearch.THOROUGH);
    AtomicBoolean imagedAll = new AtomicBoolean();
    search.remainingPeaks(model.data(), 20, done -> {});

    Peak highest =
        search.remainingPeaks(scan.data(rest, 1), 20, done -> imagedAll.set(true)).get(0);

    assertThat(highest.position().distanceTo(PlainEchoes.TARGET)).isLessThan(0.015);
    assertThat(imagedAll.get()).isEqualTo(needsAll);
  }

  @ParameterizedTest
  @CsvSource({"0.5, false", "0.001, true"})
  void aSearchForAStrongPeakStopsAtThePreviewAndSaysWhatItMayHaveMissed(
      double share, boolean needsAll) {
    PlainEchoes scan = PlainEchoes.scan(48);
    ComplexMatrix weak = scan.echo(PlainEchoes.TARGET).normalised().times(10);
    SignalModel model = scan.model(scan.noise(1).plus(1, weak), 1, Coherence.FULL);
    PeakSearch search = new PeakSearch(model, VOLUME, PeakSearch.THOROUGH);
    double minPower = share * model.data().energy();
    AtomicBoolean imagedAll = new AtomicBoolean();

    search.peaks(model.data(), minPower, done -> imagedAll.set(true));

    assertThat(imagedAll.get()).isEqualTo(needsAll);
    assertThat(search.missedPower())
        .isBetween(needsAll ? 0 : weak.normSquared(), needsAll ? 0 : minPower);
  }
}
