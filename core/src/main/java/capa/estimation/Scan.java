package capa.estimation;

import capa.current.Excitation;
import capa.current.Illumination;
import capa.kernel.MatchedFilter;
import capa.matrix.ComplexMatrix;
import capa.parallel.Work;
import capa.scenario.BasisKind;
import capa.scene.Coherence;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The energy that one target would explain, at each of many points. */
final class Scan {
  private static final int CHUNK = 64;

  /** A scan only has to find peaks. */
  private static final double TOLERANCE = 1e-4;

  private Scan() {}

  /** An unknown delay is not searched for: each frequency then has its own gain. */
  static double[] gains(Likelihood model, List<Point> points) {
    boolean large = (long) points.size() * model.reception().sampleCount() > 20_000;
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
    List<MatchedFilter> matches = matches(model, points);
    if (model.parameters().coherence() == Coherence.FULL) {
      MatchedFilter all =
          new MatchedFilter(new ComplexMatrix(1, points.size()), new double[points.size()]);
      for (MatchedFilter match : matches) {
        all.outputs().add(match.outputs());
        Arrays.setAll(all.energies(), i -> all.energies()[i] + match.energies()[i]);
      }
      matches = List.of(all);
    }
    double[] gains = new double[points.size()];
    for (MatchedFilter match : matches) {
      double[] energies = match.outputs().columnEnergies();
      // A point on an element, or in a null of the current, explains nothing.
      Arrays.setAll(
          gains,
          i ->
              gains[i]
                  + (match.energies()[i] > 0 && Double.isFinite(energies[i])
                      ? energies[i] / match.energies()[i]
                      : 0));
    }
    return gains;
  }

  /** At each frequency, for a few points, with a row of products for each gain. */
  static List<MatchedFilter> matches(Likelihood model, List<Point> points) {
    Reception reception = model.reception();
    Excitation excitation = model.excitation();

    List<MatchedFilter> free =
        MatchedFilter.of(
            reception.nodes(),
            reception.sources(0, points, BasisKind.MATCHED),
            reception.wavenumbers(),
            reception.samples());
    if (excitation == null) {
      return free;
    }
    Illumination illumination = excitation.within(points, TOLERANCE, "targets");
    return IntStream.range(0, free.size())
        .mapToObj(f -> tied(free.get(f), illumination.at(f, points, BasisKind.MATCHED)))
        .toList();
  }

  private static MatchedFilter tied(MatchedFilter free, ComplexMatrix lit) {
    ComplexMatrix products = new ComplexMatrix(1, lit.columns());
    for (int i = 0; i < lit.re().length; i++) {
      products.re()[i % lit.columns()] +=
          lit.re()[i] * free.outputs().re()[i] + lit.im()[i] * free.outputs().im()[i];
      products.im()[i % lit.columns()] +=
          lit.re()[i] * free.outputs().im()[i] - lit.im()[i] * free.outputs().re()[i];
    }
    double[] norms = lit.columnEnergies();
    Arrays.setAll(norms, i -> norms[i] * free.energies()[i]);
    return new MatchedFilter(products, norms);
  }
}
