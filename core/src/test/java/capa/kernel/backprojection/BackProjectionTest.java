package capa.kernel.backprojection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.matrix.ComplexMatrix;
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

class BackProjectionTest {
  private static final int CHANNELS = 50;

  private static List<Point> points(Random random, int count, double z) {
    return Stream.generate(
            () -> new Point(random.nextDouble(), random.nextDouble(), z + random.nextDouble()))
        .limit(count)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** The definition, in double precision. */
  private static double power(ChannelSamples samples, List<List<Point>> ends, Point point) {
    Complex[] sums = new Complex[samples.gainCount()];
    Arrays.fill(sums, new Complex(0, 0));
    for (int row = 0; row < samples.values().rows(); row++) {
      for (int c = 0; c < CHANNELS; c++) {
        double path = 0;
        for (List<Point> end : ends) {
          path += end.get(c).distanceTo(point);
        }
        Complex phase = Complex.polar(1, samples.wavenumbers()[row / samples.snapshots()] * path);
        sums[samples.gainOf(row)] =
            sums[samples.gainOf(row)].plus(samples.values().get(row, c).times(phase));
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
      assertThat(Antennas.of(List.of(rx, tx)).areShared()).isTrue();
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
    List<List<Point>> ends = tx.isEmpty() ? List.of(rx) : List.of(rx, tx);
    ChannelSamples samples =
        new ChannelSamples(Antennas.of(ends), k, coherent, ComplexMatrix.ofRows(rows, values));
    List<Point> points = points(random, 37, 2);
    BackProjection projection = new BackProjection(samples, values.size());
    Summation summation = projection.summationFor(manyPoints ? 10_000 : points.size());

    double[] scalar = projection.power(summation, ScalarProjector.INSTANCE, points);
    assertThat(projection.power(summation, VectorProjector.INSTANCE, points)).isEqualTo(scalar);
    // A range profile is read at its nearest bin, which turns the band's edges by up to 0.11 rad.
    double tolerance = (coherent && even && manyPoints ? 0.15 : 0.002) * 1e-60;
    for (int i = 0; i < scalar.length; i++) {
      assertThat(Math.sqrt(scalar[i]))
          .isCloseTo(Math.sqrt(power(samples, ends, points.get(i))), within(tolerance));
    }
  }
}
