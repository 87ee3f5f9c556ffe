package capa.benchmarks;

import capa.kernel.InnerProducts;
import capa.kernel.NodePass;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Grid;
import capa.scenario.BasisKind;
import capa.scenario.GridSize;
import capa.scene.Aperture;
import capa.scene.Point;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The Gram kernel at 32 targets beside one core's peak, both counted in real fused multiply-adds.
 */
@Fork(
    value = 1,
    jvmArgsAppend = {
      "--add-modules=jdk.incubator.vector",
      "-Djava.util.concurrent.ForkJoinPool.common.parallelism=0"
    })
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@State(Scope.Thread)
public class GramBenchmark {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int TARGETS = 32;
  private static final int ROUNDS = 100_000;
  private static final int CHAINS = 12;

  private final Aperture aperture = Aperture.of(0, 1, -0.5, 0.5);
  private final Grid grid = Grid.gaussLegendre(aperture.x(), aperture.y(), new GridSize(256, 120));
  private final List<Source> sources;
  private final double[] seeds = new Random(0).doubles(SPECIES.length() * CHAINS).toArray();

  /** The work done, which JMH reports as a rate for each second. */
  @AuxCounters
  @State(Scope.Thread)
  public static class Done {
    public long multiplyAdds;
  }

  public GramBenchmark() {
    Random random = new Random(0);
    List<Point> points =
        Stream.generate(
                () ->
                    new Point(
                        random.nextDouble(-6, 6),
                        random.nextDouble(-1.5, 1.5),
                        random.nextDouble(3, 9)))
            .limit(TARGETS)
            .toList();
    sources = Source.all(aperture.centre(), points, 587, BasisKind.DERIVATIVE);
  }

  /**
   * Computes the whole receive Gram matrix. Only the products of the upper triangle are counted.
   * The sines and cosines that feed them take time, but are not counted.
   */
  @Benchmark
  public ComplexMatrix gram(Done done) {
    long rows = Source.rows(sources);
    done.multiplyAdds += NodePass.PRODUCT_COST * rows * (rows + 1) / 2 * grid.count();
    return InnerProducts.gram(grid, sources);
  }

  /** Independent chains in registers, enough to fill both multiply-add pipes. */
  @Benchmark
  public double peak(Done done) {
    int width = SPECIES.length();
    var factor = DoubleVector.broadcast(SPECIES, seeds[0]);
    var term = DoubleVector.broadcast(SPECIES, seeds[1]);
    var a = DoubleVector.fromArray(SPECIES, seeds, 0);
    var b = DoubleVector.fromArray(SPECIES, seeds, width);
    var c = DoubleVector.fromArray(SPECIES, seeds, 2 * width);
    var d = DoubleVector.fromArray(SPECIES, seeds, 3 * width);
    var e = DoubleVector.fromArray(SPECIES, seeds, 4 * width);
    var f = DoubleVector.fromArray(SPECIES, seeds, 5 * width);
    var g = DoubleVector.fromArray(SPECIES, seeds, 6 * width);
    var h = DoubleVector.fromArray(SPECIES, seeds, 7 * width);
    var i = DoubleVector.fromArray(SPECIES, seeds, 8 * width);
    var j = DoubleVector.fromArray(SPECIES, seeds, 9 * width);
    var k = DoubleVector.fromArray(SPECIES, seeds, 10 * width);
    var l = DoubleVector.fromArray(SPECIES, seeds, 11 * width);
    for (int round = 0; round < ROUNDS; round++) {
      a = factor.fma(term, a);
      b = factor.fma(term, b);
      c = factor.fma(term, c);
      d = factor.fma(term, d);
      e = factor.fma(term, e);
      f = factor.fma(term, f);
      g = factor.fma(term, g);
      h = factor.fma(term, h);
      i = factor.fma(term, i);
      j = factor.fma(term, j);
      k = factor.fma(term, k);
      l = factor.fma(term, l);
    }
    done.multiplyAdds += (long) ROUNDS * CHAINS * width;
    return a.add(b)
        .add(c)
        .add(d)
        .add(e)
        .add(f)
        .add(g)
        .add(h)
        .add(i)
        .add(j)
        .add(k)
        .add(l)
        .reduceLanes(VectorOperators.ADD);
  }
}
