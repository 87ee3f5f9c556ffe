package capa.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.Capa;
import capa.Scenes;
import capa.matrix.ComplexMatrix;
import capa.scenario.Region;
import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random recordings of each kind that invites a confident wrong answer. */
class HardRecordingsTest {
  private static final Point ORIGIN = new Point(0, 0, 0);

  public static Stream<Random> variants() {
    long first = Long.getLong("capa.seed", 0);
    return LongStream.range(first, first + Integer.getInteger("capa.variants", 20))
        .mapToObj(seed -> new Random(new SplittableRandom(seed).nextLong()));
  }

  private static List<String> codes(Estimation found) {
    return Scenes.codes(found.warnings());
  }

  private static List<Bench.Source> sources(List<Point> positions, Random random) {
    return positions.stream()
        .map(at -> Bench.Source.of(at, random.nextDouble(0.3, 1), random))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("variants")
  void missingSamplesWeighNothing(Random random) {
    List<Point> scan = Bench.grid(8, 8, 0.008);
    List<Point> truth =
        List.of(
            Bench.polar(0.2, random.nextDouble(-25, 25), 10),
            Bench.polar(0.35, 5, random.nextDouble(-25, 25)));
    Recording recording =
        Bench.radar(scan, scan, Bench.band(8e9, 2e8, 20))
            .record(sources(truth, random), 1e-6, random);
    double share = random.nextDouble(0.005, 0.4);
    double mark = random.nextBoolean() ? Double.NaN : 0;
    for (int i = 0; i < recording.echo().re().length; i++) {
      if (random.nextDouble() < share) {
        recording.echo().set(i / 20, i % 20, new Complex(mark, 0));
      }
    }
    Estimation found = Bench.locate(recording);
    Bench.assertFinds(found, truth);
    assertThat(codes(found)).containsExactly("dead-cells");
    assertThat(found.noise() / 1e-6).isBetween(0.85, 1.15);
  }

  @ParameterizedTest
  @MethodSource("variants")
  void farSourcesHaveADirectionAndNoRange(Random random) {
    int count = random.nextInt(8, 17);
    double first = random.nextDouble(-35, 25);
    double second = first + random.nextDouble(0.7, 2) * 115 / count;
    List<Point> truth = List.of(Bench.polar(1e7, first, 0), Bench.polar(1e7, second, 0));
    Bench line = new Bench(Bench.grid(count, 1, 0.15), List.of(), List.of(1e9), 3e8);
    Estimation found =
        Bench.locate(
            line.record(
                truth.stream().map(at -> Bench.Source.of(at, 1, random)).toList(), 1e-3, random));
    assertThat(
            Scans.sure(found).stream().mapToDouble(one -> one.polar().azimuth()).sorted().toArray())
        .containsExactly(new double[] {first, second}, within(1.5));
    assertThat(found.targets()).allMatch(one -> one.directionKnown() && !one.rangeKnown());
    assertThat(codes(found)).contains("range-unknown");
  }

  @ParameterizedTest
  @MethodSource("variants")
  void oneAntennaGivesARangeAndNoDirection(Random random) {
    Point antenna = new Point(random.nextDouble(-50, 50), 0, random.nextDouble(-50, 50));
    double step = Math.pow(10, random.nextDouble(4, 7));
    double range = random.nextDouble(0.1, 0.9) * Scene.LIGHT_SPEED / step / 2;
    Bench bench = Bench.radar(List.of(antenna), List.of(antenna), Bench.band(1e10, step, 256));
    Estimation found =
        Bench.locate(
            bench.record(
                List.of(Bench.Source.of(antenna.plus(Bench.polar(range, 30, 10)), 1, random)),
                4,
                random));
    assertThat(found.targets())
        .singleElement()
        .matches(one -> !one.doubtful() && one.rangeKnown() && !one.directionKnown());
    assertThat(found.targets().get(0).position().distanceTo(antenna))
        .isCloseTo(range, within(Scene.LIGHT_SPEED / step / 512 / 4));
    assertThat(codes(found)).containsExactly("direction-unknown");
  }

  @ParameterizedTest
  @MethodSource("variants")
  void threeAntennasLookInFront(Random random) {
    double gap = random.nextDouble(1.8e-3, 2.4e-3);
    List<Point> rx = List.of(new Point(gap, 0, 0), new Point(0, gap, 0), ORIGIN);
    List<Point> truth =
        Stream.of(random.nextDouble(0.2, 0.5), random.nextDouble(0.7, 1.5))
            .map(
                range -> Bench.polar(range, random.nextDouble(-40, 40), random.nextDouble(-30, 30)))
            .toList();
    Estimation found =
        Bench.locate(
            Bench.radar(rx, List.of(ORIGIN), Bench.band(5.8e10, 8.7e7, 64))
                .record(sources(truth, random), 1e-2, random));
    assertThat(Scans.sure(found)).hasSize(2);
    for (Point target : truth) {
      assertThat(found.targets())
          .anyMatch(
              one ->
                  Math.abs(one.position().length() - target.length()) < 2e-3
                      && one.position().distanceTo(target) < 0.1 * target.length());
    }
    assertThat(found.warnings()).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("variants")
  void aTurnedPanelFindsTheTargetOrItsMirrorImageAndSaysSo(Random random) {
    Point centre =
        Bench.polar(
            random.nextDouble(10, 60), random.nextDouble(-180, 180), random.nextDouble(-30, 30));
    Point facing = Bench.polar(1, random.nextDouble(-180, 180), random.nextDouble(-50, 50));
    Pose pose = new Pose(centre, facing, facing.cross(Axis.Y.unit()).unit().cross(facing));
    Point own =
        Bench.polar(
            random.nextDouble(10, 100), random.nextDouble(-45, 45), random.nextDouble(-45, 45));
    Bench panel =
        new Bench(
            Bench.grid(4, 4, 0.04).stream().map(pose::toScene).toList(),
            List.of(),
            Bench.band(3.5e9, 1.5e6, 64),
            Scene.LIGHT_SPEED);
    Estimation found =
        Bench.locate(
            panel.record(List.of(Bench.Source.of(pose.toScene(own), 1, random)), 0.03, random));
    double side = Math.signum(pose.toOwn(found.targets().get(0).position()).z());
    Bench.assertFinds(found, List.of(pose.toScene(own.with(Axis.Z, side * own.z()))));
    assertThat(found.warnings())
        .singleElement()
        .matches(
            warning -> warning.code().equals("ambiguous") && warning.message().contains("mirror"));
  }

  @ParameterizedTest
  @MethodSource("variants")
  void aSourceOfNoiseIsOneTargetInABandThatIsNotCoherent(Random random) {
    List<Point> microphones =
        Stream.generate(
                () -> new Point(random.nextDouble(-0.5, 0.5), random.nextDouble(-0.5, 0.5), 0))
            .limit(32)
            .toList();
    int count = random.nextInt(8, 33);
    Point truth =
        Bench.polar(
            random.nextDouble(1, 3), random.nextDouble(-30, 30), random.nextDouble(-30, 30));
    List<Complex> spectrum = Stream.generate(() -> Bench.gaussian(random)).limit(count).toList();
    Bench bench = new Bench(microphones, List.of(), Bench.band(1000, 3000.0 / count, count), 343);
    Estimation found =
        Bench.locate(
            bench.record(
                List.of(new Bench.Source(truth, spectrum::get)),
                Math.pow(10, random.nextDouble(-3, -0.5)),
                random));
    Bench.assertFinds(found, List.of(truth));
    assertThat(codes(found)).containsExactly("not-coherent");
  }

  @ParameterizedTest
  @MethodSource("variants")
  void aSignThatTheEchoCannotShowIsSaidToBeAssumed(Random random) {
    List<Point> rx =
        IntStream.range(0, 8).mapToObj(i -> new Point((i % 4 - 1.5) * 1.9e-3, 0, 0)).toList();
    List<Point> tx =
        IntStream.range(0, 8).mapToObj(i -> new Point((i / 4 - 0.5) * 7.6e-3, 0, 0)).toList();
    Point truth =
        Bench.polar(
            random.nextDouble(1, 5), random.nextDouble(5, 45) * (random.nextBoolean() ? 1 : -1), 0);
    Recording right =
        Bench.radar(rx, tx, Bench.band(7.74e10, 2.4e7, 128))
            .record(List.of(Bench.Source.of(truth, 1, random)), 0.1, random);
    Estimation found =
        Bench.locate(
            new Recording(right.echo().conjugate(), rx, tx, right.frequencies(), right.speed()));
    assertThat(codes(found)).containsExactly("known-by-default", "assumed-phase");
    String[] other =
        found
            .warnings()
            .get(1)
            .message()
            .replaceAll(".*target at \\((.*)\\) m.*", "$1")
            .split(", ");
    assertThat(
            Point.of(Stream.of(other).mapToDouble(Double::parseDouble).toArray()).distanceTo(truth))
        .isLessThan(0.01 * truth.length());
    Estimation stated = Bench.locate(right);
    Bench.assertFinds(stated, List.of(truth));
    assertThat(codes(stated)).containsExactly("known-by-default");
  }

  /**
   * A scan at one frequency, with a narrow antenna whose own reflection is far stronger and drifts.
   */
  @ParameterizedTest
  @MethodSource("variants")
  void manyEqualTargetsAreFoundBeneathTheAntennasOwnReflection(Random random) {
    List<Point> scan = Bench.grid(36, 36, 0.0025);
    List<Point> truth =
        IntStream.range(0, random.nextInt(5, 10))
            .mapToObj(
                i ->
                    new Point(
                        (i / 3 - 1) * 0.025 + random.nextDouble(-4e-3, 4e-3),
                        (i % 3 - 1) * 0.025 + random.nextDouble(-4e-3, 4e-3),
                        random.nextDouble(0.035, 0.07)))
            .toList();
    Bench bench = Bench.radar(scan, scan, List.of(3.5e10));
    ComplexMatrix echo = bench.record(List.of(), 0.02, random).echo();
    for (Point target : truth) {
      ComplexMatrix own =
          bench.record(List.of(Bench.Source.of(target, 1, random)), 0, random).echo();
      for (int c = 0; c < scan.size(); c++) {
        double pattern =
            Math.pow(target.minus(scan.get(c)).unit().z(), 2)
                * Math.pow(target.z() / target.distanceTo(scan.get(0)), 2);
        echo.set(c, 0, echo.get(c, 0).plus(own.get(c, 0).times(pattern)));
      }
    }
    Complex drift = Bench.gaussian(random).times(30);
    IntStream.range(0, scan.size())
        .forEach(
            c ->
                echo.set(
                    c,
                    0,
                    echo.get(c, 0).plus(new Complex(40, -20)).plus(drift.times(scan.get(c).x()))));
    Region region =
        new Region(
            new Interval(-0.045, 0.045), new Interval(-0.045, 0.045), new Interval(0.02, 0.09));
    Estimation found =
        Capa.locate(
            new Recording(echo, scan, scan, bench.frequencies(), bench.speed()),
            Scans.options(Coherence.FULL, region, null, 1e-3));
    assertThat(Scans.sure(found))
        .hasSameSizeAs(truth)
        .allMatch(one -> truth.stream().anyMatch(at -> at.distanceTo(one.position()) < 2e-3));
    assertThat(codes(found)).containsExactly("direct-path");
  }
}
