package capa.estimation;

import capa.kernel.Frame;
import capa.quadrature.Grid;
import capa.scenario.GridSize;
import capa.scene.Aperture;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.Arrays;

/**
 * How fast the response on an aperture changes as a point moves: a step δ loses about δᵀΛδ of the
 * squared correlation. A step of length 1 in this measure is a little over half a beam.
 *
 * @param metric Λ = k² times the covariance, over the aperture, of the unit vector towards the
 *     point
 */
record Resolution(Covariance metric) {
  private static final GridSize NODES = new GridSize(8, 8);

  /** The first null of a uniform aperture: 2π/√12. */
  static final double BEAM = 1.81;

  static Resolution at(Aperture aperture, double wavenumber, Point point) {
    Grid grid = Grid.gaussLegendre(aperture, NODES);
    Point centre = Frame.of(aperture.centre(), point).along();
    double[] mean = new double[3];
    double[][] second = new double[3][3];
    for (int node = 0; node < grid.count(); node++) {
      int i = node / NODES.ny();
      int j = node % NODES.ny();
      double root = grid.x().rootWeights()[i] * grid.y().rootWeights()[j];
      Point towards = point.minus(new Point(grid.x().nodes()[i], grid.y().nodes()[j], 0));
      double[] turn = towards.times(1 / towards.length()).minus(centre).times(wavenumber).toArray();
      double share = root * root / aperture.area();
      for (int entry = 0; entry < 9; entry++) {
        second[entry / 3][entry % 3] += share * turn[entry / 3] * turn[entry % 3];
      }
      Arrays.setAll(mean, axis -> mean[axis] + share * turn[axis]);
    }
    for (int entry = 0; entry < 9; entry++) {
      second[entry / 3][entry % 3] -= mean[entry / 3] * mean[entry % 3];
    }
    return new Resolution(Covariance.ofBlock(second, 0));
  }

  /** The length of a step in this measure. */
  double lengthOf(Point step) {
    return Math.sqrt(metric.varianceAlong(step));
  }
}
