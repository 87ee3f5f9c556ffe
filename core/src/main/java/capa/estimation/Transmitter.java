package capa.estimation;

import capa.current.Current;
import capa.current.Illumination;
import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Scene;
import java.util.List;

/** The currents that were sent, which tie all of a target's snapshots to one reflection. */
public record Transmitter(Scene scene, Current current) {
  /**
   * Echoes can be 170 dB above their noise, so what is delivered must be known to nearly every
   * digit.
   */
  private static final double TOLERANCE = 1e-13;

  /**
   * h and its derivatives at each point: a row for each snapshot and four columns for each point.
   */
  public ComplexMatrix illuminate(List<Point> points) {
    return Illumination.at(scene, current.nodesFor(points, TOLERANCE, "targets"), current, points);
  }

  /** β: each snapshot's h at each target, times that target's entry in the row of {@code gains}. */
  public static ComplexMatrix amplitudes(ComplexMatrix illumination, ComplexMatrix gains) {
    ComplexMatrix amplitudes = new ComplexMatrix(illumination.rows(), gains.columns());
    for (int l = 0; l < amplitudes.rows(); l++) {
      for (int n = 0; n < gains.columns(); n++) {
        amplitudes.set(l, n, gains.get(0, n).times(illumination.get(l, Frame.ROWS * n)));
      }
    }
    return amplitudes;
  }

  /** The gains c0 α that come nearest to these amplitudes. */
  static ComplexMatrix gains(ComplexMatrix illumination, ComplexMatrix amplitudes) {
    double[] energies = illumination.columnEnergies();
    ComplexMatrix gains = new ComplexMatrix(1, amplitudes.columns());
    for (int n = 0; n < gains.columns(); n++) {
      Complex sum = new Complex(0, 0);
      for (int l = 0; l < amplitudes.rows(); l++) {
        sum = sum.plus(illumination.get(l, Frame.ROWS * n).conjugate().times(amplitudes.get(l, n)));
      }
      gains.set(0, n, sum.times(1 / energies[Frame.ROWS * n]));
    }
    return gains;
  }

  /**
   * Turns the residuals' products with the receive rows into one row of products with the echo's
   * derivatives.
   */
  static ComplexMatrix combine(ComplexMatrix illumination, ComplexMatrix products) {
    ComplexMatrix combined = new ComplexMatrix(1, products.columns());
    for (int row = 0; row < products.columns(); row++) {
      int value = row - row % Frame.ROWS;
      Complex sum = new Complex(0, 0);
      for (int l = 0; l < products.rows(); l++) {
        sum = sum.plus(illumination.get(l, value).conjugate().times(products.get(l, row)));
        if (row != value) {
          sum = sum.plus(illumination.get(l, row).conjugate().times(products.get(l, value)));
        }
      }
      combined.set(0, row, sum);
    }
    return combined;
  }
}
