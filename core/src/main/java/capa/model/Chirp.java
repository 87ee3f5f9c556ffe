package capa.model;

import capa.kernel.Phasors;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Rule;
import java.util.Arrays;

/** The Fresnel approximation of a wavefront along one side of a grid. */
public final class Chirp {
  private Chirp() {}

  /** The phases that remove the path differences curvature · x² / 2, as one row. */
  public static ComplexMatrix removing(double curvature, Rule side, double wavelength) {
    double[] paths = new double[side.size()];
    Arrays.setAll(paths, i -> -curvature * Math.pow(side.nodes()[i] - side.centre(), 2) / 2);
    return Phasors.ofPaths(paths, 2 * Math.PI / wavelength);
  }
}
