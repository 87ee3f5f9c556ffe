package capa.kernel;

import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.scene.Complex;
import capa.scene.Point;
import org.jspecify.annotations.Nullable;

/**
 * A source that moves in a straight line, on nodes that each have their own time. Moving the source
 * forwards is the same as moving the nodes back, so the kernels for still sources serve, and the
 * derivatives stay centred on the frame at the time 0.
 *
 * @param source where it is at the time 0
 * @param velocity in the nodes' coordinates
 * @param illumination multiplies the source's rows by the product rule. Its rows serve equal runs
 *     of the nodes in turn, and it has a column for each row of the source
 * @param chainRule turns the source's rows into the rows that are wanted, for each of which it has
 *     a column
 * @param firstRate from this row on, the wanted rows are also multiplied by the time
 */
public record MovingSource(
    Source source,
    Point velocity,
    @Nullable ComplexMatrix illumination,
    ComplexMatrix chainRule,
    int firstRate) {
  /**
   * Gives a tile's nodes their times, which are those of the pulses plus those of each pulse's
   * channels.
   */
  public static void setTimes(Tile tile, double[] pulses, double[] channels) {
    if (tile.time.length == 0) {
      tile.time = new double[tile.x.length];
    }
    int pulse = tile.start / channels.length;
    for (int i = 0, channel = tile.start % channels.length; i < tile.count; pulse++, channel = 0) {
      for (; channel < channels.length && i < tile.count; channel++, i++) {
        tile.time[i] = pulses[pulse] + channels[channel];
      }
    }
  }

  /**
   * Writes the wanted rows from {@code row} on, and returns the next free row. It overwrites {@link
   * Frame#ROWS} rows from {@code scratch} on.
   *
   * @param nodes the number of nodes in the whole pass
   */
  public int fill(Tile tile, int row, int scratch, int nodes) {
    tile.follow(velocity, tile.time);
    tile.fillResponse(source, scratch);
    if (illumination != null) {
      illuminate(tile, scratch, illumination, nodes / illumination.rows());
    }
    for (int wanted = 0; wanted < chainRule.columns(); wanted++) {
      tile.clear(row + wanted);
      for (int own = 0; own < chainRule.rows(); own++) {
        Complex factor = chainRule.get(own, wanted);
        if (factor.absSquared() > 0) {
          tile.addScaled(scratch + own, factor, row + wanted);
        }
      }
      if (wanted >= firstRate) {
        RealVectors.multiply(tile.re[row + wanted], tile.time, tile.re[row + wanted]);
        RealVectors.multiply(tile.im[row + wanted], tile.time, tile.im[row + wanted]);
      }
    }
    return row + chainRule.columns();
  }

  /** Replaces the rows a and ∂a by a h and (∂a) h + a (∂h). */
  private static void illuminate(Tile tile, int row, ComplexMatrix h, int run) {
    for (int from = 0; from < tile.count; ) {
      int instant = (tile.start + from) / run;
      int to = Math.min(tile.count, (instant + 1) * run - tile.start);
      for (int own = h.columns() - 1; own >= 0; own--) {
        combine(
            tile,
            row + own,
            h.get(instant, 0),
            row,
            own == 0 ? new Complex(0, 0) : h.get(instant, own),
            from,
            to);
      }
      from = to;
    }
  }

  /** Replaces a run of a row by a multiple of itself plus a multiple of another row. */
  private static void combine(
      Tile tile, int row, Complex own, int otherRow, Complex other, int from, int to) {
    double[] re = tile.re[row];
    double[] im = tile.im[row];
    double[] otherRe = tile.re[otherRow];
    double[] otherIm = tile.im[otherRow];
    for (int i = from; i < to; i++) {
      double sumRe =
          re[i] * own.re() - im[i] * own.im() + otherRe[i] * other.re() - otherIm[i] * other.im();
      im[i] =
          re[i] * own.im() + im[i] * own.re() + otherRe[i] * other.im() + otherIm[i] * other.re();
      re[i] = sumRe;
    }
  }
}
