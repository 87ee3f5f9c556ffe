package capa.quadrature;

import capa.scenario.GridSize;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Scene;

/** The product of two rules. Node (i, j) has the index i · ny + j. */
public record Grid(Rule x, Rule y) {
  public static Grid gaussLegendre(Aperture aperture, GridSize order) {
    return new Grid(
        Rule.gaussLegendre(aperture.x(), 1, order.nx()),
        Rule.gaussLegendre(aperture.y(), 1, order.ny()));
  }

  /**
   * The nodes that stand for an aperture's integral: Gauss-Legendre's, or a discrete array's
   * elements.
   */
  public static Grid of(Scene scene, Aperture aperture, GridSize size) {
    return scene.array() == ArrayKind.DISCRETE
        ? elements(scene, aperture)
        : gaussLegendre(aperture, size);
  }

  /** The centres of equal cells that cover an aperture, or a discrete array's elements. */
  public static Grid cells(Scene scene, Aperture aperture, GridSize size) {
    if (scene.array() == ArrayKind.DISCRETE) {
      return elements(scene, aperture);
    }
    double width = aperture.x().length() / size.nx();
    double height = aperture.y().length() / size.ny();
    return new Grid(
        Rule.uniform(aperture.x().centre(), size.nx(), width, width),
        Rule.uniform(aperture.y().centre(), size.ny(), height, height));
  }

  /**
   * The fewest cells no wider than half a wavelength, or the number of a discrete array's elements.
   */
  public static GridSize halfWavelengths(Scene scene, Aperture aperture) {
    return new GridSize(halfWavelengths(scene, aperture.x()), halfWavelengths(scene, aperture.y()));
  }

  private static int halfWavelengths(Scene scene, Interval side) {
    double count = side.length() / (scene.wavelength() / 2);
    double rounding = 1e-9;
    return (int)
        (scene.array() == ArrayKind.DISCRETE
            ? Math.floor(count + rounding)
            : Math.max(1, Math.ceil(count - rounding)));
  }

  private static Grid elements(Scene scene, Aperture aperture) {
    GridSize size = halfWavelengths(scene, aperture);
    double spacing = scene.wavelength() / 2;
    double side = scene.wavelength() / Math.sqrt(4 * Math.PI);
    return new Grid(
        Rule.uniform(aperture.x().centre(), size.nx(), spacing, side),
        Rule.uniform(aperture.y().centre(), size.ny(), spacing, side));
  }

  public int count() {
    return x.size() * y.size();
  }

  /** The sum of the weights. */
  public double area() {
    return x.length() * y.length();
  }

  public GridSize size() {
    return new GridSize(x.size(), y.size());
  }

  public Point centre() {
    return new Point(x.centre(), y.centre(), 0);
  }

  /** The root of each node's weight, on a grid whose weights are all equal. */
  public double uniformRootWeight() {
    return x.rootWeights()[0] * y.rootWeights()[0];
  }
}
