package capa.benchmarks;

import capa.kernel.backprojection.Antennas;
import capa.kernel.backprojection.BackProjection;
import capa.kernel.backprojection.ChannelSamples;
import capa.random.Draws;
import capa.scene.Point;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Back-projection on one core, counted in single-precision multiplications, fused or not. */
@Fork(
    value = 1,
    jvmArgsAppend = {
      "--add-modules=jdk.incubator.vector",
      "-Djava.util.concurrent.ForkJoinPool.common.parallelism=0"
    })
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@State(Scope.Thread)
public class ProjectionBenchmark {
  private static final int CHANNELS = 256;
  private static final int FREQUENCIES = 8;
  private static final int POINTS = 8192;

  /**
   * The multiplications for one sample at one point. The distances take time, but are not counted.
   */
  private static final long MULTIPLICATIONS = 16;

  private final Draws draws = new Draws(0, Draws.Purpose.NOISE);
  private final List<Point> points = scattered(POINTS);
  private final ChannelSamples samples =
      new ChannelSamples(
          Antennas.of(List.of(scattered(CHANNELS), scattered(CHANNELS))),
          DoubleStream.iterate(20, k -> k + 20).limit(FREQUENCIES).toArray(),
          false,
          draws.gaussians(FREQUENCIES, CHANNELS));

  private List<Point> scattered(int count) {
    return Stream.generate(draws::standardNormal).limit(count).toList();
  }

  /** Each frequency has its own gain, so no range profile can stand in for the samples. */
  @Benchmark
  public double[] projection(GramBenchmark.Done done) {
    done.multiplyAdds += MULTIPLICATIONS * CHANNELS * FREQUENCIES * POINTS;
    return new BackProjection(samples, FREQUENCIES * CHANNELS).power(points, count -> {});
  }
}
