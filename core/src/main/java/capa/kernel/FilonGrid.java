package capa.kernel;

import capa.matrix.ComplexMatrix;
import capa.quadrature.Filon;
import capa.quadrature.Grid;
import capa.quadrature.Orders;
import capa.scenario.GridSize;
import capa.scene.Axis;
import capa.scene.ElementPattern;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A quadrature rule with few nodes for products of the steering vectors of points that lie in
 * different directions from a rectangle. Most of such a product's phase is a tilt, that is, linear
 * along each axis. {@link Filon}'s rule integrates the tilt exactly, so the nodes only have to
 * follow the difference of the wavefronts' curvatures.
 *
 * @param points in the rectangle's own coordinates
 * @param tiltsX whether the rule along x is Filon's, and not plain Gauss-Legendre
 */
public record FilonGrid(
    Interval x, Interval y, GridSize size, boolean tiltsX, boolean tiltsY, List<Point> points) {

  /**
   * The order along y is a multiple of this, so that no SIMD vector of nodes spans two lines of the
   * grid.
   */
  public static final int LINE = 8;

  /** Up to this order the factors cost more than they could save. */
  private static final int SMALL_ORDER = 64;

  /** Keeps the factors, and the table from which they are summed, within about 50 MB. */
  private static final long MAX_ENTRIES = 1_000_000;

  /**
   * The rule that reaches the tolerance up to this wavenumber. An axis keeps its Gauss-Legendre
   * order, from {@code plain}, if that is no higher; there is no rule if both do.
   */
  public static Optional<FilonGrid> insteadOf(
      GridSize plain,
      Interval x,
      Interval y,
      ElementPattern pattern,
      List<Point> points,
      double wavenumber,
      double tolerance) {
    if (Math.max(plain.nx(), plain.ny()) <= SMALL_ORDER) {
      return Optional.empty();
    }
    GridSize smooth =
        Orders.withoutTilts(
            x,
            y,
            pattern,
            points,
            tilts(x, Axis.X, y, Axis.Y, points),
            tilts(y, Axis.Y, x, Axis.X, points),
            wavenumber,
            tolerance);
    long pairs = Filon.pairsBefore(points.size(), points.size());
    boolean tiltsX = smooth.nx() < plain.nx() && fits(smooth.nx(), pairs);
    boolean tiltsY = smooth.ny() < plain.ny() && fits(smooth.ny(), pairs);
    int ny = tiltsY ? smooth.ny() : plain.ny();
    GridSize size = new GridSize(tiltsX ? smooth.nx() : plain.nx(), (ny + LINE - 1) / LINE * LINE);
    return (tiltsX || tiltsY) && pairs * (size.nx() + size.ny()) <= 2 * MAX_ENTRIES
        ? Optional.of(new FilonGrid(x, y, size, tiltsX, tiltsY, points))
        : Optional.empty();
  }

  /** For each point, the mean derivative of its distance along the rectangle's middle line. */
  private static double[] tilts(
      Interval side, Axis along, Interval otherSide, Axis across, List<Point> points) {
    double[] tilts = new double[points.size()];
    for (int n = 0; n < tilts.length; n++) {
      double offset = points.get(n).along(across) - otherSide.centre();
      double height = offset * offset + points.get(n).z() * points.get(n).z();
      double toFirst = side.min() - points.get(n).along(along);
      double toLast = side.max() - points.get(n).along(along);
      tilts[n] =
          (toFirst + toLast)
              / (Math.sqrt(toFirst * toFirst + height) + Math.sqrt(toLast * toLast + height));
    }
    return tilts;
  }

  private static boolean fits(int order, long pairs) {
    return order * (pairs + order / 2) <= MAX_ENTRIES;
  }

  /** The same rule for other points within the outline of these. */
  public FilonGrid at(List<Point> others) {
    return new FilonGrid(x, y, size, tiltsX, tiltsY, others);
  }

  public Grid nodes() {
    return Grid.gaussLegendre(x, y, size);
  }

  /** The factors for all pairs whose first point is one of the first {@code leading} points. */
  public FilonFactors factors(double wavenumber, int leading) {
    return new FilonFactors(
        tiltsX
            ? tilted(size.nx(), x, Axis.X, y, Axis.Y, wavenumber, leading)
            : ones(size.nx(), leading),
        tiltsY
            ? tilted(size.ny(), y, Axis.Y, x, Axis.X, wavenumber, leading)
            : ones(size.ny(), leading));
  }

  private ComplexMatrix tilted(
      int order,
      Interval side,
      Axis along,
      Interval otherSide,
      Axis across,
      double wavenumber,
      int leading) {
    double[] rates = tilts(side, along, otherSide, across, points);
    Arrays.setAll(rates, n -> -wavenumber * side.length() / 2 * rates[n]);
    return new Filon(order).factors(rates, leading);
  }

  private ComplexMatrix ones(int order, int leading) {
    ComplexMatrix ones = new ComplexMatrix(Filon.pairsBefore(leading, points.size()), order);
    Arrays.fill(ones.re(), 1);
    return ones;
  }
}
