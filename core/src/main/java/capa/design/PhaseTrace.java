package capa.design;

import capa.manifold.Circles;
import capa.manifold.Coordinates;
import capa.manifold.Manifold;
import capa.manifold.Objective;
import capa.manifold.Packing;
import capa.matrix.ComplexMatrix;

/**
 * The trace as a function of the values at every one of some {@link Controls}, on their circles.
 */
record PhaseTrace(Objective trace, Controls controls, int snapshots) implements Objective {

  @Override
  public double evaluate(double[] point, double[] gradient) {
    double[] coordinates =
        Packing.pack(Packing.unpack(point, snapshots).times(controls.projection()));
    double[] slope = new double[coordinates.length];
    double value = trace.evaluate(coordinates, slope);
    Packing.packInto(Packing.unpack(slope, snapshots).times(controls.adjoint()), gradient);
    return value;
  }

  @Override
  public Manifold manifold() {
    return new Circles(controls.radii());
  }

  @Override
  public Coordinates coordinates() {
    return Coordinates.POLAR;
  }

  /**
   * The coordinates of the current that would gain most at these values. At an optimum the values
   * have its phase.
   */
  ComplexMatrix downhill(ComplexMatrix values) {
    double[] coordinates = Packing.pack(values.times(controls.projection()));
    double[] slope = new double[coordinates.length];
    trace.evaluate(coordinates, slope);
    return Packing.unpack(slope, snapshots).times(-1);
  }

  /** The same trace, as a function of the coordinates of a current whose phase is taken. */
  Objective ofCoordinates() {
    Circles circles = new Circles(controls.radii());
    return (point, gradient) -> {
      double[] free = Packing.pack(Packing.unpack(point, snapshots).times(controls.adjoint()));
      double[] values = free.clone();
      circles.retract(values);
      double[] slope = new double[values.length];
      double value = evaluate(values, slope);
      circles.project(values, slope);
      for (int i = 0, half = free.length / 2; i < half; i++) {
        double length = Math.sqrt(free[i] * free[i] + free[half + i] * free[half + i]);
        double shrink = length > 0 ? controls.radii()[i % controls.count()] / length : 0;
        slope[i] *= shrink;
        slope[half + i] *= shrink;
      }
      Packing.packInto(Packing.unpack(slope, snapshots).times(controls.projection()), gradient);
      return value;
    };
  }
}
