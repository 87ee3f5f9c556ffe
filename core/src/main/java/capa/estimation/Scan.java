package capa.estimation;

import capa.kernel.Products;
import capa.kernel.Source;
import capa.kernel.Sweep;
import capa.matrix.ComplexMatrix;
import capa.parallel.Work;
import capa.scenario.BasisKind;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;

/** The energy that one target would explain, at each of many points. */
final class Scan {
  private static final int CHUNK = 64;
  private static final int PAIR = 2;

  private Scan() {}

  static double[] gains(Reception recording, List<Point> points) {
    boolean large = (long) points.size() * recording.sampleCount() > 200_000;
    return Work.map(
            (points.size() + CHUNK - 1) / CHUNK,
            large,
            chunk ->
                chunk(
                    recording,
                    points.subList(chunk * CHUNK, Math.min(points.size(), (chunk + 1) * CHUNK))))
        .stream()
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** As {@link #gains}, as shares of the recording's energy. */
  static double[] shares(Reception recording, List<Point> points) {
    double total = recording.samples().normSquared();
    return Arrays.stream(gains(recording, points))
        .map(gain -> total > 0 ? Math.min(1, gain / total) : 0)
        .toArray();
  }

  private static double[] chunk(Reception recording, List<Point> points) {
    List<Source> sources = recording.sources(points, BasisKind.MATCHED);
    int pairs = (sources.size() + 1) / PAIR;
    int width = PAIR + recording.snapshots();
    // Each pair of responses is multiplied with itself, for the norms, and with the samples.
    List<ComplexMatrix> sums =
        new Sweep(
                recording.grid(),
                width,
                sources.size() * (Sweep.RESPONSE_COST + Sweep.PRODUCT_COST * width))
            .sum(
                () -> Products.zeros(pairs, PAIR, width),
                (tile, sum) -> {
                  tile.load(recording.samples(), PAIR);
                  for (int pair = 0; pair < pairs; pair++) {
                    tile.respond(
                        sources.subList(PAIR * pair, Math.min(sources.size(), PAIR * (pair + 1))),
                        0);
                    tile.addProducts(0, 0, sum.get(pair));
                  }
                });
    double[] gains = new double[points.size()];
    Arrays.setAll(
        gains,
        i ->
            sums.get(i / PAIR).block(i % PAIR, 1, PAIR, recording.snapshots()).normSquared()
                / sums.get(i / PAIR).get(i % PAIR, i % PAIR).re());
    return gains;
  }
}
