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

  @Property(tries = 60, seed = "1")
  void bothKernelsGiveTheDefinition(
      @ForAll long seed,
      @ForAll boolean coherent,
      @ForAll boolean even,
      @ForAll boolean manyPoints) {
    Random random = new Random(seed);
    List<Point> rx = points(random, 20, 0);
    List<Point> tx = List.of(List.<Point>of(), rx, points(random, 20, 0)).get(random.nextInt(3));
    if (random.nextBoolean()) {
      Collections.fill((tx.isEmpty() || random.nextBoolean() ? rx : tx).subList(0, 5), rx.get(9));
    }
    double[] k =
        IntStream.range(0, 9)
            .mapToDouble(f -> 100 + 3 * f + (even ? 0 : random.nextDouble()))
            .toArray();
    int rows = k.length * (1 + random.nextInt(2));
    List<Complex> values =
        Stream.generate(
                () -> new Complex(random.nextGaussian(), random.nextGaussian()).times(1e-60))
            .limit(20L * rows)
            .toList();
    Samples samples =
        new Samples(channels(rx, tx), k, coherent, ComplexMatrix.ofRows(rows, values));
    List<Point> points = points(random, 37, 2);
    double[] scalar = new double[points.size()];
    double[] vector = new double[points.size()];
    BackProjection projection = new BackProjection(samples);
    RangeProfiles profiles = coherent && even && manyPoints ? projection.profiles() : null;
    projection.addGains(ScalarProjector.INSTANCE, profiles, points, scalar, 0);
    projection.addGains(VectorProjector.INSTANCE, profiles, points, vector, 0);
    assertThat(vector).isEqualTo(scalar);
    // A range profile is read at its nearest bin, which turns the band's edges by up to 0.11 rad.
    double tolerance = (profiles != null ? 0.15 : 0.002) * 1e-60;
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
