package capa.kernel;

import capa.matrix.RealVectors;
import capa.scene.Point;

/**
 * Turns the rows of a path's one leg into those of the whole path, where each node is a pair of
 * antennas.
 */
final class OtherLeg {
  private final Tile tile;
  private int start = -1;

  OtherLeg(Tile tile) {
    this.tile = tile;
  }

  /**
   * Replaces a source's rows a and ∂a, from {@code row} on, by a b and (∂a) b + a (∂b), along the
   * first leg's frame.
   */
  void multiply(Source source, Source.Leg leg, int firstNode, Tile first, int row) {
    if (start != firstNode) {
      tile.moveTo(leg.nodes(), firstNode);
      start = firstNode;
    }
    tile.fillResponse(
        new Source(source.position(), leg.frame(), source.wavenumber(), source.kind(), null), 0);
    int rows = source.kind().functionsPerTarget();
    takeFactors(first, row, tile);
    takeFactors(tile, 0, first);
    for (int i = 0; i < rows; i++) {
      first.kernel.weigh(first, row + i, row + i);
    }
    for (int slope = 1; slope < rows; slope++) {
      tile.kernel.weigh(tile, slope, slope);
    }
    for (int slope = 1; slope < rows; slope++) {
      Point direction = source.frame().axes().get(slope - 1);
      addSlope(direction, leg.frame(), tile.re, first.re[row + slope]);
      addSlope(direction, leg.frame(), tile.im, first.im[row + slope]);
    }
  }

  /** The same where both legs are one, which gives a² and 2a ∂a. */
  static void retrace(Tile tile, int row, int rows) {
    takeFactors(tile, row, tile);
    tile.kernel.weigh(tile, row, row);
    RealVectors.scale(tile.factorRe, 2);
    RealVectors.scale(tile.factorIm, 2);
    for (int slope = row + 1; slope < row + rows; slope++) {
      tile.kernel.weigh(tile, slope, slope);
    }
  }

  private static void takeFactors(Tile from, int row, Tile to) {
    System.arraycopy(from.re[row], 0, to.factorRe, 0, from.padded);
    System.arraycopy(from.im[row], 0, to.factorIm, 0, from.padded);
  }

  private void addSlope(Point direction, Frame frame, double[][] rows, double[] sum) {
    double along = direction.dot(frame.along());
    double acrossX = direction.dot(frame.acrossX());
    double acrossY = direction.dot(frame.acrossY());
    double[] first = rows[1];
    double[] second = rows[2];
    double[] third = rows[3];
    for (int i = 0, end = tile.padded; i < end; i++) {
      sum[i] += along * first[i] + acrossX * second[i] + acrossY * third[i];
    }
  }
}
