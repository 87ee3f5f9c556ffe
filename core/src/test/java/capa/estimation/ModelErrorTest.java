package capa.estimation;

import static capa.Scenes.codes;
import static capa.estimation.Scans.PAIR;
import static capa.estimation.Scans.PATTERNED;
import static capa.estimation.Scans.POINTS;
import static capa.estimation.Scans.assertFinds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.Capa;
import capa.imaging.Image;
import capa.matrix.ComplexMatrix;
import capa.scenario.EstimationOptions;
import capa.scenario.Region;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Recordings with no noise and no count given, which the point model need not fit. */
class ModelErrorTest {
  @ParameterizedTest
  @EnumSource(Coherence.class)
  void pointsAreFoundAsIfTheNoiseWereKnown(Coherence coherence) {
    Recording recording = Scans.record(POINTS, 1e-4, 1);
    Estimation unknown = Scans.locate(recording, coherence);
    Estimation known = Capa.locate(recording, Scans.options(coherence, Scans.REGION, 1e-4, 1e-3));
    assertFinds(unknown, PAIR, 2e-3);
    assertThat(unknown.warnings()).isEmpty();
    assertThat(unknown.noise()).isCloseTo(1e-4, within(1e-5));
    assertThat(known.noise()).isNull();
    assertThat(
            unknown.targets().get(0).covariance().trace()
                / known.targets().get(0).covariance().trace())
        .isBetween(0.9, 1.1);
  }

  @ParameterizedTest
  @CsvSource({"NONE, 1e-2", "NONE, 1e-5", "NONE, 1e-12", "FULL, 1e-2", "FULL, 1e-12"})
  void aPatternMakesNoFurtherTargetsHoweverGoodTheData(Coherence coherence, double noise) {
    Estimation found = Scans.locate(Scans.record(PATTERNED, noise, 2), coherence);
    assertFinds(found, PAIR, 0.015);
    assertThat(found.warnings()).isEmpty();
    assertThat(found.explained()).isGreaterThan(0.98);
  }

  @Test
  void errorBarsTakeInASmoothErrorOfPhase() {
    Scans.Field bent =
        (rx, k) -> Complex.polar(1, 2 * rx.x() * rx.x() + 4 * rx.y() * rx.y() * rx.y());
    assertFinds(
        Scans.locate(Scans.record(POINTS.times(bent), 1e-8, 3), Coherence.NONE), PAIR, 0.06);
  }

  @Test
  void pointsWithinOneBeamStayApartWherePointsFit() {
    List<Point> close = List.of(new Point(0, 0, 1.2), new Point(0.04, 0.02, 1.22));
    Scans.Field field = Scans.all(close.stream().map(Scans::point).toList());
    assertFinds(Scans.locate(Scans.record(field, 1e-10, 4), Coherence.NONE), close, 1e-4);
  }

  @Test
  void twoTargetsOnOneBearingAreNoSignOfAnIncoherentBand() {
    List<Point> behind = List.of(new Point(0.1, 0.1, 0.9), new Point(0.14, 0.14, 1.3));
    Estimation found =
        Scans.locate(
            Scans.record(Scans.all(behind.stream().map(Scans::patterned).toList()), 1e-6, 21),
            Coherence.FULL);

    assertThat(found.warnings()).isEmpty();
    assertFinds(found, behind, 0.03);
  }

  @Test
  void aTargetFarBelowAnotherIsFoundWherePointsFit() {
    Scans.Field faint = Scans.point(PAIR.get(1)).times((rx, k) -> new Complex(1e-3, 0));
    assertFinds(
        Scans.locate(Scans.record(Scans.point(PAIR.get(0)).plus(faint), 1e-12, 5), Coherence.FULL),
        PAIR,
        1e-4);
  }

  @Test
  void clutterGivesNoSureTarget() {
    Random random = new Random(6);
    List<Scans.Field> fields = new ArrayList<>(List.of(Scans.point(PAIR.get(0))));
    for (int i = 0; i < 300; i++) {
      Point at =
          new Point(
              random.nextDouble() - 0.5, random.nextDouble() - 0.5, 0.5 + random.nextDouble());
      fields.add(Scans.point(at).times((rx, k) -> new Complex(0.02, 0)));
    }
    assertFinds(
        Scans.locate(Scans.record(Scans.all(fields), 1e-8, 6), Coherence.FULL),
        PAIR.subList(0, 1),
        0.01);
  }

  @Test
  void manyTargetsBelowEachSamplesNoiseAreAllFound() {
    List<Point> truth =
        IntStream.range(0, 9)
            .mapToObj(i -> new Point((i / 3 - 1) * 0.3, (i % 3 - 1) * 0.3, 0.7))
            .toList();
    List<Point> rx =
        IntStream.range(0, 1600)
            .mapToObj(i -> new Point((i / 40 - 19.5) * 0.03, (i % 40 - 19.5) * 0.03, 0))
            .toList();
    Scans.Field field = Scans.all(truth.stream().map(Scans::point).toList());

    Estimation found = Scans.locate(Scans.record(rx, field, 250, 18), Coherence.FULL);

    assertThat(found.explained()).isLessThan(0.07);
    assertFinds(found, truth, 0.05);
  }

  @Test
  void aLargeEmitterIsNoPoint() {
    Scans.Field panel =
        Scans.all(
            IntStream.range(0, 81)
                .mapToObj(i -> new Point((i / 9 - 4) * 0.04, (i % 9 - 4) * 0.04, 0.6))
                .<Scans.Field>map(
                    at -> (rx, k) -> Complex.polar(1 / at.distanceTo(rx), -k * at.distanceTo(rx)))
                .toList());
    ComplexMatrix echo = Scans.record(panel, 1e-4, 12).echo();
    Estimation found =
        Scans.locate(
            new Recording(echo, Scans.RX, List.of(), Scans.BAND, Scene.LIGHT_SPEED),
            Coherence.NONE);
    assertThat(codes(found.warnings())).containsExactly("not-a-point");
    assertThat(Scans.sure(found)).hasSizeLessThan(2);
  }

  @Test
  void aTargetOutsideTheRegionDoesNotAppearInside() {
    Region right = new Region(new Interval(0.1, 0.5), Scans.REGION.y(), Scans.REGION.z());
    Estimation found =
        Capa.locate(
            Scans.record(PATTERNED, 1e-6, 13), Scans.options(Coherence.FULL, right, null, 1e-3));
    assertFinds(found, PAIR.subList(1, 2), 0.005);
    assertThat(codes(found.warnings())).containsExactly("outside-region");
  }

  @Test
  void theDefaultRegionIsInFrontOfAPanel() {
    assertFinds(
        Capa.locate(Scans.record(PATTERNED, 1e-4, 14), RecordingOptions.DEFAULT), PAIR, 0.005);
  }

  @Test
  void noiseAloneRaisesNoMoreAlarmsThanAskedFor() {
    RecordingOptions options = Scans.options(Coherence.NONE, Scans.REGION, null, 0.1);
    long alarms =
        IntStream.range(0, 30)
            .filter(
                seed ->
                    !Capa.locate(Scans.record(Scans.all(List.of()), 1, seed), options)
                        .targets()
                        .isEmpty())
            .count();
    assertThat(
            codes(
                Scans.locate(Scans.record(Scans.all(List.of()), 1, 0), Coherence.NONE).warnings()))
        .containsExactly("nothing-found");
    assertThat(alarms).isLessThanOrEqualTo(3);
  }

  @Test
  void equalTargetsAmongFewSamplesDoNotHideEachOther() {
    List<Point> line =
        IntStream.range(0, 16).mapToObj(i -> new Point((i - 7.5) * 0.05, 0, 0)).toList();
    List<Point> truth = List.of(new Point(-0.4, 0, 1), new Point(0.4, 0, 1));
    Random random = new Random(16);
    double k = 2 * Math.PI * 3e9 / Scene.LIGHT_SPEED;
    List<Complex> samples = new ArrayList<>();
    for (Point rx : line) {
      Complex noise = new Complex(random.nextGaussian(), random.nextGaussian()).times(1e-3);
      samples.add(
          truth.stream()
              .map(at -> Complex.polar(1 / at.distanceTo(rx), -k * at.distanceTo(rx)))
              .reduce(noise, Complex::plus));
    }
    Recording recording =
        new Recording(
            ComplexMatrix.ofRows(16, samples), line, List.of(), List.of(3e9), Scene.LIGHT_SPEED);
    for (Double noise : Arrays.asList(2e-6, null)) {
      List<Estimate> found =
          Scans.sure(
              Capa.locate(
                  recording,
                  new RecordingOptions(Coherence.NONE, noise, EstimationOptions.DEFAULT)));
      assertThat(found).hasSize(2);
      assertThat(found)
          .allMatch(one -> truth.stream().anyMatch(at -> at.distanceTo(one.position()) < 0.01));
    }
  }

  @Test
  void theImagePeaksAtTheStrongestTarget() {
    Recording recording = Scans.record(Scans.point(PAIR.get(0)), 1e-4, 17);
    RecordingOptions options = Scans.options(Coherence.FULL, Scans.REGION, null, 1e-3);
    Image image = Capa.image(recording, options, Capa.locate(recording, options));
    int peak =
        IntStream.range(0, image.power().length)
            .boxed()
            .max(Comparator.comparingDouble(i -> image.power()[i]))
            .orElseThrow();
    int depth = image.z().length;
    Point at =
        new Point(
            image.x()[peak / depth / image.y().length],
            image.y()[peak / depth % image.y().length],
            image.z()[peak % depth]);
    assertThat(at.distanceTo(PAIR.get(0))).isLessThan(0.03);
    assertThat(image.power()[peak]).isBetween(0.8, 1.0);
  }
}
