package capa.files;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Maps a file's coordinates to indices along one axis.
 *
 * @param indices the index of each stored value
 * @param count the axis's length
 * @param first the least coordinate, in the label's unit
 * @param step the distance between neighbours
 * @param jitter how far the coordinates stray from even steps, in steps
 */
@SuppressWarnings("ArrayRecordComponent")
record StoredAxis(Label label, int[] indices, int count, double first, double step, double jitter) {
  /** How far a rounded or measured coordinate may be from its grid point, in steps. */
  static final double MAX_JITTER = 0.2;

  /**
   * Values that differ by less than this share of the widest gap are one grid point. That allows
   * five grid points in a row to be missing.
   */
  private static final double CLUSTER_SHARE = 0.15;

  /** Frequencies are often saved with five or six digits. */
  static final double FREQUENCY_TOLERANCE = 1e-4;

  /** An axis of evenly spaced positions, given in any order. A few of them may be missing. */
  static StoredAxis even(StoredEcho.Coordinates stored, IntFunction<String> describeSample) {
    double[] values = finite(stored, describeSample);
    double[] places = clusters(values);
    double[] gaps = gaps(places);
    Arrays.sort(gaps);
    double steps =
        Arrays.stream(gaps).map(gap -> Math.rint(gap / gaps[(gaps.length - 1) / 2])).sum();
    double step = steps == 0 ? 1 : (places[places.length - 1] - places[0]) / steps;
    int[] indices = new int[values.length];
    double jitter = 0;
    for (int n = 0; n < values.length; n++) {
      double exact = (values[n] - places[0]) / step;
      indices[n] = (int) Math.rint(exact);
      jitter = Math.max(jitter, Math.abs(exact - indices[n]));
      if (!(jitter <= MAX_JITTER) || !GridPlacement.isFilled(places.length, steps + 1)) {
        throw FileErrors.of(
            "wrong-shape",
            (jitter <= MAX_JITTER ? "" : describeSample.apply(n) + " is off, and ")
                + "the file's "
                + places.length
                + " values of "
                + FileErrors.quoted(stored.label().text())
                + " are not on an even grid; save uneven positions as a recording");
      }
    }
    return new StoredAxis(stored.label(), indices, (int) steps + 1, places[0], step, jitter);
  }

  /** An axis whose numbers are only labels, as those of snapshots are. */
  static StoredAxis numbered(StoredEcho.Coordinates stored, IntFunction<String> describeSample) {
    double[] values = finite(stored, describeSample);
    double[] distinct = Arrays.stream(values).sorted().distinct().toArray();
    int[] indices = Arrays.stream(values).mapToInt(v -> Arrays.binarySearch(distinct, v)).toArray();
    return new StoredAxis(stored.label(), indices, distinct.length, 0, 1, 0);
  }

  /**
   * An axis of frequencies, which must be the scenario's. Bare numbers may be in any unit that
   * makes them fit.
   */
  static StoredAxis inBand(
      StoredEcho.Coordinates stored, List<Double> band, IntFunction<String> describeSample) {
    StoredAxis distinct = numbered(stored, describeSample);
    double[] values = Arrays.stream(stored.values().re()).sorted().distinct().toArray();
    int[] rising =
        IntStream.range(0, band.size())
            .boxed()
            .sorted((a, b) -> Double.compare(band.get(a), band.get(b)))
            .mapToInt(Integer::intValue)
            .toArray();
    for (double scale : scales(stored.label())) {
      if (values.length == rising.length
          && IntStream.range(0, values.length)
              .allMatch(
                  k ->
                      Math.abs(values[k] * scale / band.get(rising[k]) - 1)
                          < FREQUENCY_TOLERANCE)) {
        int[] indices = Arrays.stream(distinct.indices).map(k -> rising[k]).toArray();
        return new StoredAxis(stored.label(), indices, band.size(), 0, 1, 0);
      }
    }
    throw FileErrors.of(
        "frequency-mismatch",
        String.format(
            Locale.ROOT,
            "%s has %d frequencies from %.6g to %.6g, but the scenario has %d from %.6g to %.6g Hz; list them in band.frequencies",
            FileErrors.quoted(stored.label().text()),
            values.length,
            values[0],
            values[values.length - 1],
            band.size(),
            band.get(rising[0]),
            band.get(rising[rising.length - 1])));
  }

  /** The factors that may turn a label's frequencies into Hz. */
  static List<Double> scales(Label label) {
    return label.unit().isEmpty()
        ? List.copyOf(Label.FREQUENCIES.values())
        : List.of(label.scale(Label.FREQUENCIES));
  }

  double last() {
    return first + (count - 1) * step;
  }

  /** Whether the values count the cells, from 0 or from 1. */
  boolean areIndices() {
    return label.unit().isEmpty() && step == 1 && (first == 0 || first == 1);
  }

  private static double[] finite(
      StoredEcho.Coordinates stored, IntFunction<String> describeSample) {
    double[] values = stored.values().re();
    for (int n = 0; n < values.length; n++) {
      if (!Double.isFinite(values[n])) {
        throw FileErrors.of(
            "not-finite",
            describeSample.apply(n)
                + " of "
                + FileErrors.quoted(stored.label().text())
                + " is "
                + values[n]);
      }
    }
    return values;
  }

  /** The median of each group of near values, ascending. */
  private static double[] clusters(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double[] gaps = gaps(sorted);
    double same = CLUSTER_SHARE * Arrays.stream(gaps).max().orElse(0);
    int[] starts =
        IntStream.rangeClosed(0, sorted.length)
            .filter(i -> i == 0 || i == sorted.length || gaps[i - 1] > same)
            .toArray();
    return IntStream.range(1, starts.length)
        .mapToDouble(k -> sorted[(starts[k - 1] + starts[k]) / 2])
        .toArray();
  }

  private static double[] gaps(double[] sorted) {
    return IntStream.range(1, sorted.length).mapToDouble(i -> sorted[i] - sorted[i - 1]).toArray();
  }
}
