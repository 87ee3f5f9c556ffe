package capa.kernel.backprojection;

import capa.matrix.ComplexMatrix;

/**
 * An echo as back-projection takes it.
 *
 * @param coherent whether a target has one gain for all frequencies, and not one at each. Each
 *     snapshot has gains of its own either way.
 * @param values a column for each channel, and a row for each snapshot of each frequency in turn
 */
@SuppressWarnings("ArrayRecordComponent")
public record ChannelSamples(
    Antennas antennas, double[] wavenumbers, boolean coherent, ComplexMatrix values) {
  int frequencies() {
    return wavenumbers.length;
  }

  int snapshots() {
    return values.rows() / frequencies();
  }

  /** The number of gains that a target has. */
  int gainCount() {
    return coherent ? snapshots() : values.rows();
  }

  /** The index of the gain that applies to a row. */
  int gainOf(int row) {
    return coherent ? row % snapshots() : row;
  }
}
