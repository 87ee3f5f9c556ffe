package capa.model;

import capa.matrix.ComplexMatrix;
import capa.scenario.BasisKind;
import capa.scene.Point;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The source of the targets' echoes: a transmitter's currents, or the targets' own emission. */
public interface Excitation {

  /** The number of snapshots at each frequency. */
  int snapshots();

  /** The transmitting array, or null if the targets emit. */
  @Nullable ArrayGeometry transmitter();

  /** Whether each snapshot comes from one element of the transmitter, as in a MIMO radar. */
  default boolean isOrthogonal() {
    return false;
  }

  /**
   * The amplitude with which an emitter sends, or an element in its orthogonal snapshot. Other
   * currents carry their own.
   */
  default double amplitude() {
    return 1;
  }

  /**
   * The illumination of any points within this outline, to a tolerance. If that needs too many
   * nodes, the error names {@code field}.
   */
  Illumination within(List<Point> outline, double tolerance, String field);

  /**
   * The complex amplitudes β of the echoes, with a row for each snapshot. Each is a target's gain
   * times its illumination h, which is the first of that target's columns.
   */
  static ComplexMatrix amplitudes(ComplexMatrix illumination, ComplexMatrix gains) {
    int stride = illumination.columns() / gains.columns();
    ComplexMatrix amplitudes = new ComplexMatrix(illumination.rows(), gains.columns());
    for (int l = 0; l < amplitudes.rows(); l++) {
      for (int n = 0; n < gains.columns(); n++) {
        amplitudes.set(l, n, gains.get(0, n).times(illumination.get(l, stride * n)));
      }
    }
    return amplitudes;
  }

  /** Targets that emit a unit of power, shared evenly between this many frequencies. */
  record Emission(int frequencies) implements Excitation, Illumination {
    @Override
    public int snapshots() {
      return 1;
    }

    @Override
    public @Nullable ArrayGeometry transmitter() {
      return null;
    }

    @Override
    public double amplitude() {
      return 1 / Math.sqrt(frequencies);
    }

    @Override
    public Illumination within(List<Point> outline, double tolerance, String field) {
      return this;
    }

    @Override
    public ComplexMatrix at(int frequency, List<Point> points, BasisKind kind) {
      ComplexMatrix illumination = new ComplexMatrix(1, points.size() * kind.functionsPerTarget());
      for (int value = 0; value < illumination.columns(); value += kind.functionsPerTarget()) {
        illumination.re()[value] = amplitude();
      }
      return illumination;
    }
  }
}
