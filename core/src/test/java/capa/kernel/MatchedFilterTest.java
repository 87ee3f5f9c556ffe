package capa.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import capa.matrix.ComplexMatrix;
import capa.quadrature.NodeList;
import capa.random.Draws;
import capa.scenario.BasisKind;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class MatchedFilterTest {
  @Property(tries = 20, seed = "5")
  void everyFrequencyGivesTheDefinition(@ForAll long seed, @ForAll boolean even) {
    Random random = new Random(seed);
    Draws draws = new Draws(seed, Draws.Purpose.NOISE);
    List<Point> nodes =
        Stream.generate(draws::standardNormal).limit(1 + random.nextInt(300)).toList();
    List<Double> k =
        IntStream.range(0, 1 + random.nextInt(150))
            .mapToObj(f -> 500 + 0.7 * f + (even || f > 9 ? 0 : 1e-6 * random.nextDouble()))
            .toList();
    int snapshots = 1 + random.nextInt(3);
    List<ComplexMatrix> samples =
        k.stream().map(one -> draws.gaussians(snapshots, nodes.size())).toList();
    List<Point> points = List.of(new Point(1, 2, 9), new Point(-3, 0, 7));

    List<MatchedFilter> matches =
        MatchedFilter.of(
            NodeList.of(nodes, 0.5),
            Source.all(new Point(0, 0, 0), points, 1, BasisKind.MATCHED),
            k,
            samples);

    assertThat(matches).hasSameSizeAs(k);
    for (int f = 0; f < k.size(); f++) {
      for (int n = 0; n < points.size(); n++) {
        Complex product = new Complex(0, 0);
        double norm = 0;
        for (int i = 0; i < nodes.size(); i++) {
          double distance = nodes.get(i).distanceTo(points.get(n));
          Complex conjugate = Complex.polar(0.5 / distance, k.get(f) * distance);
          product = product.plus(conjugate.times(samples.get(f).get(snapshots - 1, i)));
          norm += conjugate.absSquared();
        }
        assertThat(matches.get(f).outputs().get(snapshots - 1, n).minus(product).abs())
            .isLessThan(1e-9 * Math.sqrt(norm));
        assertThat(Math.abs(matches.get(f).energies()[n] / norm - 1)).isLessThan(1e-12);
      }
    }
  }
}
