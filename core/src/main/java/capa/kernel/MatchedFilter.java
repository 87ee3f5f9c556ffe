package capa.kernel;

import capa.matrix.ComplexMatrix;
import capa.quadrature.Nodes;
import java.util.ArrayList;
import java.util.List;

/**
 * The matched filter at one frequency: the correlation of the samples with the steering vectors of
 * many sources.
 *
 * @param outputs a row for each row of the samples, and a column for each source
 * @param energies the energy of each source's response
 */
@SuppressWarnings("ArrayRecordComponent")
public record MatchedFilter(ComplexMatrix outputs, double[] energies) {
  /**
   * Frequencies are processed in runs of at most this many rows of samples, so that the samples
   * stay in cache.
   */
  private static final int MAX_ROWS = 64;

  /** Wavenumbers count as evenly spaced if they deviate by less than this share. */
  private static final double EVEN = 1e-14;

  private static final int FIRST_SAMPLE = 2;

  /**
   * Applies the matched filter at each frequency. If the frequencies are evenly spaced, each
   * steering vector follows from the previous one by a single product, with no distance and no
   * sine.
   *
   * @param sources each has one row, and its own wavenumber is ignored
   */
  public static List<MatchedFilter> of(
      Nodes nodes, List<Source> sources, List<Double> wavenumbers, List<ComplexMatrix> samples) {
    List<MatchedFilter> filters = new ArrayList<>();
    int longest = Math.max(1, MAX_ROWS / samples.get(0).rows());
    while (filters.size() < samples.size()) {
      int from = filters.size();
      int to = Math.min(samples.size(), from + longest);
      to = isEven(wavenumbers.subList(from, to)) ? to : from + 1;
      filters.addAll(
          ofRun(nodes, sources, wavenumbers.subList(from, to), samples.subList(from, to)));
    }
    return filters;
  }

  private static double step(List<Double> k) {
    return (k.get(k.size() - 1) - k.get(0)) / (k.size() - 1);
  }

  private static boolean isEven(List<Double> k) {
    for (int f = 1; f < k.size(); f++) {
      if (Math.abs(k.get(0) + f * step(k) - k.get(f)) > EVEN * k.get(f)) {
        return false;
      }
    }
    return true;
  }

  private static List<MatchedFilter> ofRun(
      Nodes nodes, List<Source> sources, List<Double> k, List<ComplexMatrix> samples) {
    int snapshots = samples.get(0).rows();
    int rows = samples.size() * snapshots;
    int count = sources.size();
    List<ComplexMatrix> sums =
        new NodePass(
                nodes,
                FIRST_SAMPLE + rows,
                count * (NodePass.RESPONSE_COST + 2 * NodePass.PRODUCT_COST * rows))
            .sum(
                () -> List.of(new ComplexMatrix(rows, count), new ComplexMatrix(1, count)),
                (tile, sum) -> {
                  for (int f = 0; f < samples.size(); f++) {
                    tile.load(samples.get(f), FIRST_SAMPLE + f * snapshots);
                  }
                  for (int n = 0; n < count; n++) {
                    begin(tile, sources.get(n), k);
                    add(tile, snapshots, n, sum.get(0), sum.get(1).re());
                  }
                });
    List<MatchedFilter> filters = new ArrayList<>();
    for (int row = 0; row < rows; row += snapshots) {
      filters.add(new MatchedFilter(sums.get(0).block(row, snapshots, 0, count), sums.get(1).re()));
    }
    return filters;
  }

  /**
   * Puts the first frequency's steering vector in row 0, and the ratio of one frequency's to the
   * previous one's in the tile's factors.
   */
  private static void begin(Tile tile, Source source, List<Double> k) {
    tile.fillResponse(source.at(k.get(0)), 0);
    if (k.size() == 1) {
      return;
    }
    tile.fillResponse(source.at(k.get(0) + step(k)), 1);
    double[] firstRe = tile.re[0];
    double[] firstIm = tile.im[0];
    double[] nextRe = tile.re[1];
    double[] nextIm = tile.im[1];
    for (int i = 0; i < tile.padded; i++) {
      double scale = 1 / (firstRe[i] * firstRe[i] + firstIm[i] * firstIm[i] + Double.MIN_NORMAL);
      tile.factorRe[i] = (nextRe[i] * firstRe[i] + nextIm[i] * firstIm[i]) * scale;
      tile.factorIm[i] = (nextIm[i] * firstRe[i] - nextRe[i] * firstIm[i]) * scale;
    }
  }

  private static void add(
      Tile tile, int snapshots, int source, ComplexMatrix products, double[] norms) {
    for (int row = 0; row < products.rows(); row++) {
      if (row > 0 && row % snapshots == 0) {
        tile.kernel.applyFactors(tile, 0, 0);
      }
      tile.kernel.innerProduct(tile, 0, FIRST_SAMPLE + row);
      products.re()[row * products.columns() + source] += tile.total(0);
      products.im()[row * products.columns() + source] += tile.total(Kernel.LANES);
    }
    norms[source] += tile.total(2 * Kernel.LANES);
  }
}
