package capa.imaging;

import capa.matrix.ComplexMatrix;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An echo on a list of channels.
 *
 * @param coherent whether a target has one gain for all frequencies, rather than one at each. Each
 *     snapshot has gains of its own either way.
 * @param values a column for each channel, and a row for each snapshot of each frequency in turn
 */
@SuppressWarnings("ArrayRecordComponent")
public record Samples(
    Channels channels, double[] wavenumbers, boolean coherent, ComplexMatrix values) {

  /** Enough to tell a correlation near 1 from any other. */
  private static final int LIKENESS_CHANNELS = 64;

  public Samples {
    coherent = coherent && wavenumbers.length > 1;
  }

  public int frequencies() {
    return wavenumbers.length;
  }

  public int snapshots() {
    return values.rows() / frequencies();
  }

  /** How many gains a target has. The rows that share one are a set. */
  public int sets() {
    return coherent ? snapshots() : values.rows();
  }

  public int setOf(int row) {
    return coherent ? row % snapshots() : row;
  }

  public double meanWavenumber() {
    return Arrays.stream(wavenumbers).average().orElseThrow();
  }

  /** The squared correlation of two points' phases: 1 if these samples cannot tell them apart. */
  public double likeness(Point one, Point other) {
    int[] used = Channels.thinned(channels.live(), LIKENESS_CHANNELS);
    double[] gaps =
        Arrays.stream(used)
            .mapToDouble(c -> channels.path(c, one) - channels.path(c, other))
            .toArray();
    Complex all = new Complex(0, 0);
    double each = 0;
    for (double k : wavenumbers) {
      Complex sum = new Complex(0, 0);
      for (double gap : gaps) {
        sum = sum.plus(Complex.polar(1.0 / gaps.length, k * gap));
      }
      all = all.plus(sum.times(1.0 / frequencies()));
      each += sum.absSquared() / frequencies();
    }
    return coherent ? all.absSquared() : each;
  }

  public Samples with(ComplexMatrix other) {
    return new Samples(channels, wavenumbers, coherent, other);
  }

  /** The same echo with a gain at each frequency. */
  public Samples incoherent() {
    return new Samples(channels, wavenumbers, false, values);
  }

  /** These channels alone. */
  public Samples select(int[] indices) {
    return select(indices, 0, frequencies());
  }

  /** These channels, at a run of the frequencies. */
  Samples select(int[] indices, int first, int count) {
    Channels selected = channels.select(indices);
    if (selected == channels && count == frequencies()) {
      return this;
    }
    int[] rows = IntStream.range(first * snapshots(), (first + count) * snapshots()).toArray();
    return new Samples(
        selected,
        Arrays.copyOfRange(wavenumbers, first, first + count),
        coherent,
        values.select(rows, indices));
  }
}
