package capa.current;

import capa.matrix.ComplexMatrix;
import capa.model.ArrayGeometry;
import capa.scenario.BasisKind;
import capa.scene.Point;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What makes the targets echo: a transmitter's currents, or their own emission. */
public interface Excitation {

  /** At each frequency. */
  int snapshots();

  /** Absent if the targets emit. */
  @Nullable ArrayGeometry transmitter();

  /**
   * What arrives within this outline, to a tolerance; too many nodes are blamed on {@code field}.
   */
  Illumination within(List<Point> outline, double tolerance, String field);

  /**
   * β: each snapshot's h, which is the first of each target's columns, times that target's entry in
   * the row of gains.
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
    public Illumination within(List<Point> outline, double tolerance, String field) {
      return this;
    }

    @Override
    public ComplexMatrix at(int frequency, List<Point> points, BasisKind kind) {
      ComplexMatrix arrived = new ComplexMatrix(1, points.size() * kind.functionsPerTarget());
      for (int value = 0; value < arrived.columns(); value += kind.functionsPerTarget()) {
        arrived.re()[value] = 1 / Math.sqrt(frequencies);
      }
      return arrived;
    }
  }
}
