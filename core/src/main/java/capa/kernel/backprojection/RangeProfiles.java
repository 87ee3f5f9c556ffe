package capa.kernel.backprojection;

import capa.matrix.ColumnFft;
import capa.parallel.Work;

/**
 * Each channel's sum over an evenly spaced coherent band, as a function of the path's length, with
 * the middle frequency's phase left out. It repeats with the band's unambiguous range.
 */
final class RangeProfiles {
  /** With this many bins a range cell, the nearest bin is within 0.06 dB of a peak. */
  private static final int OVERSAMPLING = 8;

  /** Frequencies this share of a step out of line turn the phase by 0.4° an unambiguous range. */
  private static final double EVEN = 1e-3;

  private static final int CHANNELS_AT_ONCE = 64;

  /** The upper half of a float's bits, which holds it to 0.4 %. */
  static final int UPPER = 0xFFFF0000;

  /**
   * For each snapshot in turn, a profile for each channel. A bin has the {@link #UPPER} half of its
   * real part and then that of its imaginary part, so that one load gets both.
   */
  final int[][] values;

  final float binsPerMetre;
  final float cyclesPerMetre;

  RangeProfiles(ChannelSamples samples, double scale) {
    double[] k = samples.wavenumbers();
    int bins = bins(k.length);
    binsPerMetre = (float) (step(k) * bins / (2 * Math.PI));
    cyclesPerMetre = Projector.cycles(k[middle(k.length)]);
    int channels = samples.values().columns();
    values = new int[samples.snapshots() * channels][bins];
    ColumnFft transform = new ColumnFft(bins);
    int runs = (channels + CHANNELS_AT_ONCE - 1) / CHANNELS_AT_ONCE;
    Work.map(
        samples.snapshots() * runs,
        true,
        piece -> fill(samples, scale, transform, piece / runs, piece % runs * CHANNELS_AT_ONCE));
  }

  /** Whether profiles can stand for a band, and are quicker than its frequencies one by one. */
  static boolean canRepresent(double[] k, boolean coherent) {
    return coherent && isEvenBand(k);
  }

  /** Whether the frequencies are evenly spaced, and too many to take one by one. */
  static boolean isEvenBand(double[] k) {
    for (int f = 1; f < k.length; f++) {
      if (!(Math.abs(k[f] - k[0] - f * step(k)) < EVEN * Math.abs(step(k)))) {
        return false;
      }
    }
    return k.length > 4;
  }

  static int bins(int frequencies) {
    return Integer.highestOneBit(OVERSAMPLING * frequencies - 1) * 2;
  }

  static double step(double[] k) {
    return (k[k.length - 1] - k[0]) / (k.length - 1);
  }

  private static int middle(int frequencies) {
    return frequencies / 2;
  }

  private int fill(
      ChannelSamples samples, double scale, ColumnFft transform, int snapshot, int first) {
    Work.checkCancelled();
    int channels = samples.values().columns();
    int width = Math.min(CHANNELS_AT_ONCE, channels - first);
    int bins = transform.length();
    float[][] rowsRe = new float[bins][width];
    float[][] rowsIm = new float[bins][width];
    for (int f = 0; f < samples.frequencies(); f++) {
      int row = (middle(samples.frequencies()) - f) & (bins - 1);
      int from = (f * samples.snapshots() + snapshot) * channels + first;
      for (int c = 0; c < width; c++) {
        rowsRe[row][c] = (float) (scale * samples.values().re()[from + c]);
        rowsIm[row][c] = (float) (scale * samples.values().im()[from + c]);
      }
    }
    transform.apply(rowsRe, rowsIm);
    for (int row = 0; row < bins; row++) {
      int bin = (int) Math.round(transform.frequency(row) * bins) & (bins - 1);
      for (int c = 0; c < width; c++) {
        values[snapshot * channels + first + c][bin] =
            upper(rowsRe[row][c]) | upper(rowsIm[row][c]) >>> Short.SIZE;
      }
    }
    return width;
  }

  private static int upper(float part) {
    return (Float.floatToRawIntBits(part) + (1 << (Short.SIZE - 1))) & UPPER;
  }
}
