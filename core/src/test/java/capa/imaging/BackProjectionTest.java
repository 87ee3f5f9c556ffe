package capa.imaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.matrix.ComplexMatrix;
import capa.parallel.Progress;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BackProjectionTest {
  private static final int CHANNELS = 50;

  private static List<Point> points(Random random, int count, double z) {
    return Stream.generate(
            () -> new Point(random.nextDouble(), random.nextDouble(), z + random.nextDouble()))
        .limit(count)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static Channels channels(List<Point> rx, List<Point> tx) {
    double[] weights = new double[rx.size()];
    Arrays.fill(weights, 1);
    return new Channels(rx, tx, weights);
  }

  /** The definition, in double precision. */
  private static double gain(Samples samples, Point point) {
    Complex[] sums = new Complex[samples.sets()];
    Arrays.fill(sums, new Complex(0, 0));
    for (int row = 0; row < samples.values().rows(); row++) {
      for (int c = 0; c < samples.channels().count(); c++) {
        double phase =
            samples.wavenumbers()[row / samples.snapshots()] * samples.channels().path(c, point);
        sums[samples.setOf(row)] =
            sums[samples.setOf(row)].plus(
                samples.values().get(row, c).times(Complex.polar(1, phase)));
      }
    }
    return Arrays.stream(sums).mapToDouble(Complex::absSquared).sum()
        * sums.length
        / samples.values().re().length;
  }

  @Property(tries = 100, seed = "1")
  void bothKernelsGiveTheDefinition(
      @ForAll long seed,
      @ForAll boolean coherent,
      @ForAll boolean even,
      @ForAll boolean manyPoints,
      @ForAll boolean shared) {
    Random random = new Random(seed);
    List<Point> rx = points(random, CHANNELS, 0);
    List<Point> tx =
        List.of(List.<Point>of(), rx, points(random, CHANNELS, 0)).get(random.nextInt(3));
    if (random.nextBoolean()) {
      Collections.fill((tx.isEmpty() || random.nextBoolean() ? rx : tx).subList(0, 5), rx.get(9));
    }
    if (shared) {
      List<Point> few = points(random, 7, 0);
      rx = random.ints(CHANNELS, 0, 7).mapToObj(few::get).toList();
      tx = random.ints(CHANNELS, 0, 5).mapToObj(few::get).toList();
      assertThat(channels(rx, tx).antennas().areShared()).isTrue();
    }
    double[] k =
        IntStream.range(0, 9)
            .mapToDouble(f -> 100 + 3 * f + (even ? 0 : random.nextDouble()))
            .toArray();
    int rows = k.length * (1 + random.nextInt(2));
    List<Complex> values =
        Stream.generate(
                () -> new Complex(random.nextGaussian(), random.nextGaussian()).times(1e-60))
            .limit((long) CHANNELS * rows)
            .toList();
    Samples samples =
        new Samples(channels(rx, tx), k, coherent, ComplexMatrix.ofRows(rows, values));
    List<Point> points = points(random, 37, 2);
    BackProjection projection = new BackProjection(List.of(samples));
    projection.prepareFor(manyPoints ? 10_000 : points.size());
    double[] scalar = projection.gains(ScalarProjector.INSTANCE, points);
    assertThat(projection.gains(VectorProjector.INSTANCE, points)).isEqualTo(scalar);
    // A range profile is read at its nearest bin, which turns the band's edges by up to 0.11 rad.
    double tolerance = (coherent && even && manyPoints ? 0.15 : 0.002) * 1e-60;
    for (int i = 0; i < scalar.length; i++) {
      assertThat(Math.sqrt(scalar[i]))
          .isCloseTo(Math.sqrt(gain(samples, points.get(i))), within(tolerance));
    }
  }

  @Test
  void aBlurredSearchStillFindsThePeak() {
    List<Point> scan =
        IntStream.range(0, 1024).mapToObj(i -> new Point(i / 32 * 0.01, i % 32 * 0.01, 0)).toList();
    Channels channels = channels(scan, scan);
    double[] k = IntStream.range(0, 32).mapToDouble(f -> 150 + 3 * f).toArray();
    Point target = new Point(0.03, 0.27, 0.41);
    List<Complex> values =
        IntStream.range(0, k.length * 1024)
            .mapToObj(i -> Complex.polar(1, -k[i / 1024] * channels.path(i % 1024, target)))
            .toList();
    Samples samples = new Samples(channels, k, true, ComplexMatrix.ofRows(k.length, values));
    Box box = new Box(new Point(-0.1, -0.1, 0.2), new Point(0.4, 0.4, 0.8));
    assertThat(Lattice.size(new View(samples), box) * new View(samples).terms())
        .isGreaterThan(30 * 5e6);
    PeakSearch.Peak peak =
        new PeakSearch(samples, box, 5e6).peaks(samples, Progress.NONE, "").get(0);
    assertThat(peak.position().distanceTo(target)).isLessThan(0.005);
    assertThat(peak.gain() / samples.values().normSquared()).isBetween(0.9, 1.01);
  }
}
