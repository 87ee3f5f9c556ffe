package capa.kernel;

import capa.matrix.ComplexMatrix;
import java.util.Arrays;

/** The kernels' sine and cosine, for paths whose lengths are known. */
public final class Phasors {
  private Phasors() {}

  /** exp(−jk path) for each path, as one row. */
  public static ComplexMatrix ofPaths(double[] paths, double wavenumber) {
    ComplexMatrix waves = new ComplexMatrix(1, paths.length);
    Tile tile = new Tile(Kernels.forWork(NodePass.RESPONSE_COST * paths.length), 1, paths.length);
    Arrays.fill(tile.rootWeight, 1);
    tile.padded = tile.angle.length;
    double cyclesPerMetre = wavenumber / (2 * Math.PI);
    for (int first = 0; first < paths.length; first += tile.padded) {
      int count = Math.min(tile.padded, paths.length - first);
      System.arraycopy(paths, first, tile.angle, 0, count);
      toAngles(tile.angle, cyclesPerMetre);
      tile.kernel.response(tile, false, tile.re[0], tile.im[0]);
      System.arraycopy(tile.re[0], 0, waves.re(), first, count);
      System.arraycopy(tile.im[0], 0, waves.im(), first, count);
    }
    return waves;
  }

  /** As {@link Kernel#distances} gives them. */
  private static void toAngles(double[] paths, double cyclesPerMetre) {
    for (int i = 0; i < paths.length; i++) {
      double cycles = paths[i] * cyclesPerMetre;
      paths[i] = (cycles + Kernel.ROUNDER - Kernel.ROUNDER - cycles) * (Math.PI / 2);
    }
  }
}
