package capa.benchmarks;

import capa.benchmarks.GramBenchmark.Done;
import capa.kernel.MatchedFilter;
import capa.kernel.NodePass;
import capa.kernel.Source;
import capa.kernel.backprojection.Antennas;
import capa.kernel.backprojection.BackProjection;
import capa.kernel.backprojection.ChannelSamples;
import capa.matrix.Batch;
import capa.matrix.BilinearMap;
import capa.matrix.ColumnFft;
import capa.matrix.ComplexMatrix;
import capa.quadrature.NodeList;
import capa.random.Draws;
import capa.scenario.BasisKind;
import capa.scene.Point;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The hot kernels on one core, counted in the real multiplications of their inner loops, fused or
 * not. Roots, divisions, look-ups and the work outside those loops take time, but are not counted.
 */
@Fork(
    value = 1,
    jvmArgsAppend = {
      "--add-modules=jdk.incubator.vector",
      "-Djava.util.concurrent.ForkJoinPool.common.parallelism=0"
    })
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@State(Scope.Thread)
public class KernelBenchmark {
  private static final int CHANNELS = 256;
  private static final int FREQUENCIES = 64;
  private static final int SOURCES = 64;
  private static final int SIDE = 128;

  /** The side of the matrices in a batch, which have four rows for each of two targets. */
  private static final int SMALL = 8;

  private static final long COMPLEX_PRODUCT = 4;

  /** The multiplications for a distance, its sine and its cosine, in single precision. */
  private static final long PHASE = 16;

  /** Those for a steering vector's entry and its three derivatives. */
  private static final long STEERING = 56;

  private final Draws draws = new Draws(0, Draws.Purpose.NOISE);
  private final List<Point> points = scattered(8192);
  private final List<Point> few = points.subList(0, 512);
  private final NodeList nodes = NodeList.of(scattered(16 * CHANNELS), 1);
  private final List<Source> derivatives = sources(BasisKind.DERIVATIVE);
  private final List<Source> responses = sources(BasisKind.MATCHED);
  private final List<Double> band =
      IntStream.range(0, FREQUENCIES).mapToObj(f -> 20.0 + f).toList();
  private final List<ComplexMatrix> echo =
      Collections.nCopies(FREQUENCIES, draws.gaussians(1, nodes.count()));
  private final ComplexMatrix square = draws.gaussians(SIDE, SIDE);
  private final ColumnFft fft = new ColumnFft(SIDE);
  private final float[][] re = new float[SIDE][SIDE];
  private final float[][] im = new float[SIDE][SIDE];
  private final Batch batch = new Batch(SMALL * SMALL);
  private final Batch result = new Batch(SMALL * SMALL);
  private final BilinearMap batchedProduct =
      new BilinearMap(
          SMALL * SMALL,
          (entry, map) ->
              IntStream.range(0, SMALL)
                  .forEach(
                      k -> map.add(entry - entry % SMALL + k, false, k * SMALL + entry % SMALL)));

  private final Antennas unshared = Antennas.of(List.of(scattered(CHANNELS), scattered(CHANNELS)));
  private final BackProjection single = projection(unshared, 1, false);
  private final BackProjection noncoherent = projection(unshared, FREQUENCIES, false);
  private final BackProjection coherent = projection(unshared, FREQUENCIES, true);
  private final BackProjection paired =
      projection(
          Antennas.of(
              List.of(
                  IntStream.range(0, 4 * CHANNELS).mapToObj(c -> few.get(c / 32)).toList(),
                  IntStream.range(0, 4 * CHANNELS).mapToObj(c -> few.get(32 + c % 32)).toList())),
          FREQUENCIES,
          false);

  private List<Point> scattered(int count) {
    return Stream.generate(draws::standardNormal).limit(count).toList();
  }

  private List<Source> sources(BasisKind kind) {
    return Source.all(Point.ZERO, scattered(SOURCES), 20, kind);
  }

  private BackProjection projection(Antennas antennas, int frequencies, boolean sharesGain) {
    double[] wavenumbers = new double[frequencies];
    Arrays.setAll(wavenumbers, band::get);
    ComplexMatrix values = draws.gaussians(frequencies, antennas.channels().length);
    return new BackProjection(
        new ChannelSamples(antennas, wavenumbers, sharesGain, values), values.re().length);
  }

  @Benchmark
  public void steering(Done done) {
    done.multiplyAdds += STEERING * SOURCES * nodes.count();
    new NodePass(nodes, 4, NodePass.RESPONSE_COST * SOURCES)
        .run(tile -> derivatives.forEach(source -> tile.fillResponse(source, 0)));
  }

  /** Each frequency turns the steering vector, and multiplies it with the sample. */
  @Benchmark
  public List<MatchedFilter> filter(Done done) {
    done.multiplyAdds += 2 * COMPLEX_PRODUCT * SOURCES * FREQUENCIES * nodes.count();
    return MatchedFilter.of(nodes, responses, band, echo);
  }

  @Benchmark
  public ComplexMatrix product(Done done) {
    done.multiplyAdds += COMPLEX_PRODUCT * SIDE * SIDE * SIDE;
    return square.times(square);
  }

  @Benchmark
  public Batch batched(Done done) {
    done.multiplyAdds += COMPLEX_PRODUCT * Batch.LANES * SMALL * SMALL * SMALL;
    batchedProduct.apply(batch, batch, result);
    return result;
  }

  @Benchmark
  public float[][] transform(Done done) {
    done.multiplyAdds += COMPLEX_PRODUCT * SIDE / 2 * Integer.numberOfTrailingZeros(SIDE) * SIDE;
    fft.apply(re, im);
    return re;
  }

  @Benchmark
  public double[] samples(Done done) {
    done.multiplyAdds += (PHASE + COMPLEX_PRODUCT) * CHANNELS * points.size();
    return single.power(points, count -> {});
  }

  @Benchmark
  public double[] recurrence(Done done) {
    done.multiplyAdds += 2 * COMPLEX_PRODUCT * CHANNELS * FREQUENCIES * few.size();
    return noncoherent.power(few, count -> {});
  }

  @Benchmark
  public double[] horner(Done done) {
    done.multiplyAdds += COMPLEX_PRODUCT * CHANNELS * FREQUENCIES * few.size();
    return coherent.power(few, count -> {});
  }

  @Benchmark
  public double[] profiles(Done done) {
    done.multiplyAdds += (PHASE + COMPLEX_PRODUCT) * CHANNELS * points.size();
    return coherent.power(points, count -> {});
  }

  @Benchmark
  public double[] pairs(Done done) {
    done.multiplyAdds += COMPLEX_PRODUCT * 4 * CHANNELS * FREQUENCIES * few.size();
    return paired.power(few, count -> {});
  }
}
