package capa.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.Scenes;
import capa.matrix.ComplexMatrix;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.ElementErrors;
import capa.scene.Point;
import capa.scene.Polar;
import capa.scene.Scene;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class UncalibratedRecordingTest {
  private static final double HALF_WAVELENGTH = Scene.LIGHT_SPEED / 10.5e9 / 2;

  static Stream<Random> variants() {
    return HardRecordingsTest.variants().limit(Integer.getInteger("capa.variants", 10));
  }

  /** One transmitter and a line, or a MIMO radar, with 8 to 16 channels. */
  private static Bench bench(Random random) {
    int senders = random.nextBoolean() ? 1 : random.nextInt(2, 5);
    int receivers = senders == 1 ? random.nextInt(8, 17) : 4;
    List<Point> rx = Bench.grid(receivers, 1, HALF_WAVELENGTH);
    List<Point> tx = Bench.grid(senders, 1, receivers * HALF_WAVELENGTH);
    return Bench.radar(
        tx.stream().flatMap(unused -> rx.stream()).toList(),
        tx.stream().flatMap(one -> Collections.nCopies(receivers, one).stream()).toList(),
        Bench.band(10.5e9, 2.5e5, 32));
  }

  private static Recording mismatched(Recording recording, ElementErrors sizes, Random random) {
    Function<Point, Complex> draw =
        antenna ->
            Complex.polar(
                Math.pow(10, sizes.gain() * random.nextGaussian() / 20),
                Math.toRadians(sizes.phase()) * random.nextGaussian());
    Map<Point, Complex> sending = new HashMap<>();
    Map<Point, Complex> receiving = new HashMap<>();
    ComplexMatrix echo = recording.echo();
    for (int c = 0; c < echo.rows(); c++) {
      Complex gain =
          sending
              .computeIfAbsent(recording.tx().get(c), draw)
              .times(receiving.computeIfAbsent(recording.rx().get(c), draw));
      echo.setBlock(
          c, 0, ComplexMatrix.ofRows(1, List.of(gain)).times(echo.block(c, 1, 0, echo.columns())));
    }
    return recording;
  }

  private static Recording record(Bench bench, List<Point> truth, double noise, Random random) {
    return bench.record(
        truth.stream().map(at -> Bench.Source.of(at, random.nextDouble(0.4, 1), random)).toList(),
        noise,
        random);
  }

  @ParameterizedTest
  @MethodSource("variants")
  void mismatchedChannelsGiveTheRealTargetsAndAWarning(Random random) {
    List<Point> truth =
        Stream.of(150, 400)
            .limit(random.nextInt(1, 3))
            .map(range -> Bench.polar(range, random.nextDouble(-40, 40), 0))
            .toList();
    Estimation found =
        Bench.locate(
            mismatched(
                record(bench(random), truth, 1e-4, random), new ElementErrors(1.5, 20, 0), random));
    assertThat(Scenes.codes(found.warnings())).contains("uncalibrated");
    assertNear(found, truth, 12);
  }

  @ParameterizedTest
  @MethodSource("variants")
  void statedErrorsAreFittedWithHonestErrorBars(Random random) {
    ElementErrors sizes = new ElementErrors(1, 10, 0);
    List<Point> truth =
        Stream.of(150, 400)
            .map(range -> Bench.polar(range, random.nextDouble(-40, 40), 0))
            .toList();
    Estimation found =
        Capa.locate(
            mismatched(record(bench(random), truth, 1e-4, random), sizes, random),
            new RecordingOptions(
                Coherence.FULL, null, RecordingOptions.DEFAULT.estimation(), sizes, sizes));
    assertThat(Scenes.codes(found.warnings())).doesNotContain("uncalibrated");
    assertNear(found, truth, 12);
    assertThat(found.noise() / 1e-4).isBetween(0.75, 1.3);
  }

  @Test
  void aScanMayHaveErrorsAtEachOfItsPositions() {
    Random random = new Random(1);
    List<Point> scan = Bench.grid(10, 10, 0.008);
    List<Point> truth = List.of(Bench.polar(0.2, 10, 10), Bench.polar(0.35, -5, 15));
    ElementErrors sizes = new ElementErrors(0.5, 5, 0);
    Recording recording =
        mismatched(
            record(Bench.radar(scan, scan, Bench.band(8e9, 2e8, 12)), truth, 1e-6, random),
            sizes,
            random);
    Estimation found =
        Capa.locate(
            recording,
            new RecordingOptions(
                Coherence.FULL,
                null,
                RecordingOptions.DEFAULT.estimation(),
                sizes,
                new ElementErrors(0.5, 5, 1e-5)));
    Bench.assertFinds(found, truth);
    assertThat(found.calibration().tx().phase()).hasSize(100);
  }

  @Test
  void threeRealTargetsAtOneRangeAreNeitherMergedNorBlamedOnTheChannels() {
    for (int seed = 0; seed < 50; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      double first = random.nextDouble(-55, -25);
      double second = first + random.nextDouble(18, 40);
      List<Point> truth =
          Stream.of(first, second, second + random.nextDouble(18, 40))
              .map(azimuth -> Bench.polar(300, azimuth, 0))
              .toList();
      Estimation found =
          Bench.locate(
              record(bench(random), truth, Math.pow(10, random.nextDouble(-4, -0.5)), random));
      assertThat(Scenes.codes(found.warnings())).as("seed %d", seed).doesNotContain("uncalibrated");
      Bench.assertFinds(found, truth);
    }
  }

  /**
   * The trusted targets are these, within so many degrees and four of their standard deviations.
   */
  private static void assertNear(Estimation found, List<Point> truth, double degrees) {
    List<Estimate> trusted =
        Scans.sure(found).stream()
            .sorted(Comparator.comparingDouble(one -> one.position().length()))
            .toList();
    assertThat(trusted).as("%s", found.warnings()).hasSameSizeAs(truth);
    for (int n = 0; n < truth.size(); n++) {
      Polar deviations =
          Polar.deviations(trusted.get(n).position(), trusted.get(n).covariance()).orElseThrow();
      assertThat(Math.abs(trusted.get(n).polar().azimuth() - Polar.of(truth.get(n)).azimuth()))
          .isLessThan(Math.min(degrees, 4 * deviations.azimuth()));
      assertThat(Math.abs(trusted.get(n).position().length() - truth.get(n).length()))
          .isLessThan(4 * deviations.range());
    }
  }
}
