package capa.design;

import capa.manifold.Circles;
import capa.manifold.Coordinates;
import capa.manifold.Manifold;
import capa.manifold.Objective;
import capa.manifold.Packing;
import capa.matrix.ComplexMatrix;

/**
 * The trace as a function of the complex values of some {@link PhaseShifters}, each of which lies
 * on a circle.
 */
record PhaseTrace(Objective trace, PhaseShifters shifters, int snapshots) implements Objective {

  @Override
  public double evaluate(double[] point, double[] gradient) {
    double[] coordinates =
        Packing.pack(Packing.unpack(point, snapshots).times(shifters.projection()));
    double[] innerGradient = new double[coordinates.length];
    double value = trace.evaluate(coordinates, innerGradient);
    Packing.packInto(Packing.unpack(innerGradient, snapshots).times(shifters.adjoint()), gradient);
    return value;
  }

  @Override
  public Manifold manifold() {
    return new Circles(shifters.radii());
  }

  @Override
  public Coordinates coordinates() {
    return Coordinates.POLAR;
  }

  /**
   * The negative gradient at these values, in whitened coordinates. At an optimum, the values have
   * the phase of this current.
   */
  ComplexMatrix negativeGradient(ComplexMatrix values) {
    double[] coordinates = Packing.pack(values.times(shifters.projection()));
    double[] innerGradient = new double[coordinates.length];
    trace.evaluate(coordinates, innerGradient);
    return Packing.unpack(innerGradient, snapshots).times(-1);
  }

  /**
   * The same trace as a function of the whitened coordinates of a current, of which only the phase
   * is sent.
   */
  Objective ofCoordinates() {
    Circles circles = new Circles(shifters.radii());
    return (point, gradient) -> {
      double[] free = Packing.pack(Packing.unpack(point, snapshots).times(shifters.adjoint()));
      double[] values = free.clone();
      circles.retract(values);
      double[] innerGradient = new double[values.length];
      double value = evaluate(values, innerGradient);
      circles.project(values, innerGradient);
      for (int i = 0, half = free.length / 2; i < half; i++) {
        double length = Math.sqrt(free[i] * free[i] + free[half + i] * free[half + i]);
        double shrink = length > 0 ? shifters.radii()[i % shifters.count()] / length : 0;
        innerGradient[i] *= shrink;
        innerGradient[half + i] *= shrink;
      }
      Packing.packInto(
          Packing.unpack(innerGradient, snapshots).times(shifters.projection()), gradient);
      return value;
    };
  }
}
