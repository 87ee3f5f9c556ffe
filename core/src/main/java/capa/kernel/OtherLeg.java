package capa.kernel;

import capa.quadrature.Nodes;
import capa.scenario.BasisKind;
import capa.scene.Point;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Multiplies the response of a path's first leg by that of its second, for nodes that each stand
 * for a pair of antennas.
 */
final class OtherLeg {
  /** The rotation between the legs of a monostatic path, which are the same. */
  static final double[] UNTURNED = {1, 0, 0, 0, 1, 0, 0, 0, 1};

  private final Tile tile;
  private int start = -1;
  private @Nullable Nodes nodes;

  OtherLeg(Tile tile) {
    this.tile = tile;
  }

  /**
   * Replaces a source's rows a and ∂a, from {@code row} on, by a b and (∂a) b + a (∂b), along the
   * first leg's frame.
   */
  void multiply(Source source, Source.Leg leg, int firstNode, Tile first, int row) {
    if (start != firstNode
        || nodes != leg.nodes()
        || (first.velocity == null && tile.velocity != null)) {
      tile.moveTo(leg.nodes(), firstNode);
      start = firstNode;
      nodes = leg.nodes();
    }
    if (first.velocity != null) {
      tile.follow(first.velocity, first.time);
    }
    tile.fillResponse(
        new Source(
            source.position(),
            leg.frame(),
            source.wavenumber(),
            source.kind(),
            leg.directivity(),
            null),
        0);
    double[] rotation = new double[UNTURNED.length];
    List<Point> own = source.frame().axes();
    List<Point> others = leg.frame().axes();
    for (int i = 0; i < rotation.length; i++) {
      rotation[i] = own.get(i / 3).dot(others.get(i % 3));
    }
    multiply(first, row, source.kind(), tile, 0, rotation);
  }

  /** The same for a second leg whose rows are at hand; see {@link Kernel#productRule}. */
  static void multiply(
      Tile first, int row, BasisKind kind, Tile second, int secondRow, double[] rotation) {
    if (kind == BasisKind.DERIVATIVE) {
      first.kernel.productRule(first, row, second, secondRow, rotation);
    } else {
      System.arraycopy(second.re[secondRow], 0, first.factorRe, 0, first.padded);
      System.arraycopy(second.im[secondRow], 0, first.factorIm, 0, first.padded);
      first.kernel.applyFactors(first, row, row);
    }
  }
}
