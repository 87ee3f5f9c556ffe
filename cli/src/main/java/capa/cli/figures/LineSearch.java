package capa.cli.figures;

import capa.estimation.Echo;
import capa.files.ArrayFormat;
import capa.matrix.ComplexMatrix;
import capa.scenario.GridSize;
import capa.scene.Axis;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;

/**
 * The paper's estimator for one target: the likelihood along one axis, with the other two
 * coordinates known.
 */
final class LineSearch {
  private final Scene scene;
  private final Echo echo;
  private final Point through;
  private final Axis axis;

  LineSearch(Scene scene, Echo echo, Point through, Axis axis) {
    this.scene = scene;
    this.echo = echo;
    this.through = through;
    this.axis = axis;
  }

  /** The log-likelihood of a target at this coordinate over that of no target. */
  double likelihood(double coordinate) {
    return (echo.samples().normSquared() - misfit(coordinate))
        * scene.rx().area()
        / echo.grid().count()
        / scene.noise();
  }

  /** The likeliest of the coordinates start + i · step up to the end, in a window with one peak. */
  double best(double start, double end, double step) {
    long low = 0;
    long high = (long) ((end - start) / step);
    // Thirds, since far from the peak two neighbours on a fine grid differ by less than rounding.
    while (high > low) {
      long third = (high - low) / 3;
      if (misfit(start + (low + third) * step) < misfit(start + (high - third) * step)) {
        high -= third + 1;
      } else {
        low += third + 1;
      }
    }
    return start + low * step;
  }

  /**
   * The energy left once the best echo from this coordinate is subtracted, sample by sample to keep
   * its digits.
   */
  private double misfit(double coordinate) {
    Point target = through.with(axis, coordinate);
    GridSize grid = echo.grid();
    double[] x = ArrayFormat.centres(scene.rx().x(), grid.nx());
    double[] y = ArrayFormat.centres(scene.rx().y(), grid.ny());
    ComplexMatrix response = new ComplexMatrix(1, x.length * y.length);
    for (int cell = 0; cell < response.columns(); cell++) {
      double distance = target.distanceTo(new Point(x[cell / y.length], y[cell % y.length], 0));
      response.set(0, cell, Complex.polar(1 / distance, -scene.wavenumber() * distance));
    }
    ComplexMatrix amplitude = echo.samples().times(response.adjoint());
    return echo.samples()
        .plus(-1 / response.normSquared(), amplitude.times(response))
        .normSquared();
  }
}
