package capa.kernel;

import capa.matrix.ComplexMatrix;
import java.util.Arrays;

/** Turns known path lengths into phase factors, with the kernels' fast sine and cosine. */
public final class Phasors {
  private Phasors() {}

  /** The factor exp(−jkd) for each path length d, as one row. */
  public static ComplexMatrix ofPaths(double[] paths, double wavenumber) {
    ComplexMatrix phasors = new ComplexMatrix(1, paths.length);
    Tile tile = new Tile(Kernels.forWork(NodePass.RESPONSE_COST * paths.length), 1, paths.length);
    Arrays.fill(tile.rootWeight, 1);
    tile.padded = tile.angle.length;
    double cyclesPerMetre = wavenumber / (2 * Math.PI);
    for (int first = 0; first < paths.length; first += tile.padded) {
      int count = Math.min(tile.padded, paths.length - first);
      System.arraycopy(paths, first, tile.angle, 0, count);
      toAngles(tile.angle, cyclesPerMetre);
      tile.kernel.response(tile, false, tile.re[0], tile.im[0]);
      System.arraycopy(tile.re[0], 0, phasors.re(), first, count);
      System.arraycopy(tile.im[0], 0, phasors.im(), first, count);
    }
    return phasors;
  }

  /**
   * Replaces each path length by a quarter of its range-reduced phase, as {@link Kernel#distances}
   * does.
   */
  private static void toAngles(double[] paths, double cyclesPerMetre) {
    for (int i = 0; i < paths.length; i++) {
      double cycles = paths[i] * cyclesPerMetre;
      paths[i] = (cycles + Kernel.ROUNDER - Kernel.ROUNDER - cycles) * (Math.PI / 2);
    }
  }
}
