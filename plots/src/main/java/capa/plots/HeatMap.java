package capa.plots;

import java.awt.image.BufferedImage;

/**
 * Values on an even grid whose first and last points are the ends of the chart's axes.
 *
 * @param values by row from the bottom, then by column
 */
@SuppressWarnings("ArrayRecordComponent")
public record HeatMap(Scale scale, double[][] values) {
  /** Lightness rises steadily, so that the map reads the same in grey. */
  private static final int[] COLOURS = {0x1c0b3f, 0x3b4a8c, 0x24868c, 0x5cc06a, 0xfbf070};

  static int colour(double fraction) {
    double place = Math.max(0, Math.min(1, fraction)) * (COLOURS.length - 1);
    int lower = Math.min((int) place, COLOURS.length - 2);
    int rgb = 0xff000000;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = COLOURS[lower] >> shift & 0xff;
      int to = COLOURS[lower + 1] >> shift & 0xff;
      rgb |= (int) Math.round(from + (to - from) * (place - lower)) << shift;
    }
    return rgb;
  }

  BufferedImage image(FittedAxis axis) {
    BufferedImage image =
        new BufferedImage(values[0].length, values.length, BufferedImage.TYPE_INT_ARGB);
    for (int row = 0; row < values.length; row++) {
      for (int column = 0; column < values[row].length; column++) {
        double value = values[row][column];
        image.setRGB(
            column,
            values.length - 1 - row,
            Double.isNaN(value) ? 0 : colour(axis.fraction(value)));
      }
    }
    return image;
  }
}
