package capa.study;

import capa.estimation.Echo;
import capa.kernel.Rows;
import capa.matrix.ComplexMatrix;
import capa.model.Physics;
import capa.quadrature.Nodes;
import capa.scenario.BasisKind;
import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.List;

/**
 * The paper's estimator for one target: the likelihood along one axis, with the other two
 * coordinates known. The echo is that of the paper's receiver: a rectangle in z = 0, at one
 * frequency.
 */
public final class LineSearch {
  private final Scene scene;
  private final Physics physics;
  private final Nodes cells;
  private final Echo echo;
  private final Point through;
  private final Axis axis;

  public LineSearch(Scene scene, Echo echo, Point through, Axis axis) {
    if (!scene.rx().equals(new Aperture(scene.rx().x(), scene.rx().y()))
        || scene.band() != null
        || scene.timing() != null) {
      throw new IllegalArgumentException(
          "the line search needs a rectangle in z = 0 with no pattern and no errors, no band and no timing");
    }
    this.scene = scene;
    physics = Physics.of(scene);
    cells = physics.rx().cells(echo.grid());
    this.echo = echo;
    this.through = through;
    this.axis = axis;
  }

  /** The log-likelihood ratio of a target at this coordinate against no target. */
  public double likelihood(double coordinate) {
    return (echo.samples().normSquared() - residualEnergy(coordinate))
        * scene.rx().area()
        / echo.grid().count()
        / scene.noise();
  }

  /**
   * The most likely of the coordinates start + i · step up to the end. The window must hold a
   * single peak.
   */
  public double best(double start, double end, double step) {
    long low = 0;
    long high = (long) ((end - start) / step);
    // This is a ternary search. Comparing neighbours would fail, since far from the peak they
    // differ by less than rounding.
    while (high > low) {
      long third = (high - low) / 3;
      if (residualEnergy(start + (low + third) * step)
          < residualEnergy(start + (high - third) * step)) {
        high -= third + 1;
      } else {
        low += third + 1;
      }
    }
    return start + low * step;
  }

  /**
   * The energy of the residual after the best echo from this coordinate is subtracted. Subtracting
   * sample by sample keeps its digits.
   */
  private double residualEnergy(double coordinate) {
    List<Point> target = List.of(through.with(axis, coordinate));
    ComplexMatrix response =
        Rows.of(physics.receiveSources(0, target, BasisKind.MATCHED)).sample(cells);
    ComplexMatrix amplitude = echo.samples().times(response.adjoint());
    return echo.samples()
        .plus(-1 / response.normSquared(), amplitude.times(response))
        .normSquared();
  }
}
