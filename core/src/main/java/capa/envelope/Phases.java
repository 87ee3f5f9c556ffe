package capa.envelope;

import capa.kernel.Phasors;
import capa.matrix.ComplexMatrix;
import capa.matrix.LongRows;

/** exp(−jk path) in each channel, at one frequency after another. */
final class Phases {
  /** Steps of the wavenumber that differ by less than this phase, in radians, are the same. */
  private static final double SAME_STEP = 1e-9;

  private final double[] paths;
  private final ComplexMatrix row;
  private ComplexMatrix backwards = new ComplexMatrix(0, 0);
  private double wavenumber;
  private double step = Double.NaN;

  Phases(double[] paths, double first) {
    this.paths = paths;
    wavenumber = first;
    row = Phasors.ofPaths(paths, first);
  }

  /**
   * The phases as one row, until the next call. In an even band each frequency follows from the
   * last by one product, without a sine.
   */
  ComplexMatrix at(double next) {
    if (Math.abs((next - wavenumber) * paths[0]) < SAME_STEP) {
      return row;
    }
    if (!(Math.abs((next - wavenumber - step) * paths[0]) < SAME_STEP)) {
      step = next - wavenumber;
      backwards = Phasors.ofPaths(paths, -step);
    }
    wavenumber += step;
    LongRows.multiplyConjugate(backwards, row, 0, row);
    return row;
  }
}
