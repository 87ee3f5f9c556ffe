package capa.estimation;

import capa.current.Illumination;
import capa.current.Lighting;
import capa.kernel.Pass;
import capa.kernel.Products;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.parallel.Work;
import capa.quadrature.Nodes;
import capa.scenario.BasisKind;
import capa.scene.Coherence;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The energy that one target would explain, at each of many points. */
final class Scan {
  private static final int CHUNK = 64;
  private static final int PAIR = 2;

  /** A scan only has to find peaks. */
  private static final double TOLERANCE = 1e-4;

  private Scan() {}

  /**
   * One frequency's samples against a target at each point.
   *
   * @param products a row for each gain
   * @param norms the energy of each point's echo at unit gain
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Match(ComplexMatrix products, double[] norms) {}

  /** An unknown delay is not searched for: each frequency then has its own gain. */
  static double[] gains(Likelihood model, List<Point> points) {
    boolean large = (long) points.size() * model.reception().sampleCount() > 200_000;
    return Work.map(
            (points.size() + CHUNK - 1) / CHUNK,
            large,
            chunk ->
                chunk(
                    model,
                    points.subList(chunk * CHUNK, Math.min(points.size(), (chunk + 1) * CHUNK))))
        .stream()
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** As {@link #gains}, as shares of the reception's energy. */
  static double[] shares(Likelihood model, List<Point> points) {
    return shares(model, points, model.reception().energy());
  }

  static double[] shares(Likelihood model, List<Point> points, double total) {
    return Arrays.stream(gains(model, points))
        .map(gain -> total > 0 ? Math.min(1, gain / total) : 0)
        .toArray();
  }

  private static double[] chunk(Likelihood model, List<Point> points) {
    List<Match> matches = matches(model, points);
    if (model.parameters().coherence() == Coherence.FULL) {
      Match all = new Match(new ComplexMatrix(1, points.size()), new double[points.size()]);
      for (Match match : matches) {
        all.products.add(match.products);
        Arrays.setAll(all.norms, i -> all.norms[i] + match.norms[i]);
      }
      matches = List.of(all);
    }
    double[] gains = new double[points.size()];
    for (Match match : matches) {
      double[] energies = match.products.columnEnergies();
      // A point on an element, or in a null of the current, explains nothing.
      Arrays.setAll(
          gains,
          i ->
              gains[i]
                  + (match.norms[i] > 0 && Double.isFinite(energies[i])
                      ? energies[i] / match.norms[i]
                      : 0));
    }
    return gains;
  }

  /** At each frequency, for a few points. */
  static List<Match> matches(Likelihood model, List<Point> points) {
    Reception reception = model.reception();
    Lighting lighting = model.lighting();
    Illumination illumination =
        lighting == null ? null : lighting.within(points, TOLERANCE, "targets");
    List<Source> sources = reception.sources(0, points, BasisKind.MATCHED);
    List<Match> matches = new ArrayList<>();
    for (int f = 0; f < reception.frequencyCount(); f++) {
      double wavenumber = reception.wavenumbers().get(f);
      Match free =
          received(
              reception.nodes(),
              reception.samples().get(f),
              sources.stream().map(source -> source.at(wavenumber)).toList());
      matches.add(
          illumination == null ? free : tied(free, illumination.at(f, points, BasisKind.MATCHED)));
    }
    return matches;
  }

  private static Match tied(Match free, ComplexMatrix lit) {
    ComplexMatrix products = new ComplexMatrix(1, lit.columns());
    for (int i = 0; i < lit.re().length; i++) {
      products.re()[i % lit.columns()] +=
          lit.re()[i] * free.products.re()[i] + lit.im()[i] * free.products.im()[i];
      products.im()[i % lit.columns()] +=
          lit.re()[i] * free.products.im()[i] - lit.im()[i] * free.products.re()[i];
    }
    double[] norms = lit.columnEnergies();
    Arrays.setAll(norms, i -> norms[i] * free.norms[i]);
    return new Match(products, norms);
  }

  private static Match received(Nodes nodes, ComplexMatrix samples, List<Source> sources) {
    int pairs = (sources.size() + 1) / PAIR;
    int width = PAIR + samples.rows();
    // Each pair of responses is multiplied with itself, for the norms, and with the samples.
    List<ComplexMatrix> sums =
        new Pass(nodes, width, sources.size() * (Pass.RESPONSE_COST + Pass.PRODUCT_COST * width))
            .sum(
                () -> Products.zeros(pairs, PAIR, width),
                (tile, sum) -> {
                  tile.load(samples, PAIR);
                  for (int pair = 0; pair < pairs; pair++) {
                    tile.respond(
                        sources.subList(PAIR * pair, Math.min(sources.size(), PAIR * (pair + 1))),
                        0);
                    tile.addProducts(0, 0, sum.get(pair));
                  }
                });
    Match match =
        new Match(new ComplexMatrix(samples.rows(), sources.size()), new double[sources.size()]);
    for (int i = 0; i < sources.size(); i++) {
      match.norms[i] = sums.get(i / PAIR).get(i % PAIR, i % PAIR).re();
      for (int l = 0; l < samples.rows(); l++) {
        match.products.set(l, i, sums.get(i / PAIR).get(i % PAIR, PAIR + l));
      }
    }
    return match;
  }
}
