package capa.kernel;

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
    tile.respond(
        new Source(source.position(), leg.frame(), source.wavenumber(), source.kind(), null), 0);
    for (int slope = 1; slope < source.kind().functionsPerTarget(); slope++) {
      timesValue(first.re[row + slope], first.im[row + slope]);
      addSlope(source.frame().axes().get(slope - 1), leg.frame(), first, row, row + slope);
    }
    timesValue(first.re[row], first.im[row]);
  }

  private void timesValue(double[] re, double[] im) {
    double[] otherRe = tile.re[0];
    double[] otherIm = tile.im[0];
    for (int i = 0; i < tile.padded; i++) {
      double product = re[i] * otherRe[i] - im[i] * otherIm[i];
      im[i] = re[i] * otherIm[i] + im[i] * otherRe[i];
      re[i] = product;
    }
  }

  private void addSlope(Point direction, Frame frame, Tile first, int value, int to) {
    double along = direction.dot(frame.along());
    double acrossX = direction.dot(frame.acrossX());
    double acrossY = direction.dot(frame.acrossY());
    for (int i = 0; i < tile.padded; i++) {
      double re = along * tile.re[1][i] + acrossX * tile.re[2][i] + acrossY * tile.re[3][i];
      double im = along * tile.im[1][i] + acrossX * tile.im[2][i] + acrossY * tile.im[3][i];
      first.re[to][i] += first.re[value][i] * re - first.im[value][i] * im;
      first.im[to][i] += first.re[value][i] * im + first.im[value][i] * re;
    }
  }
}
