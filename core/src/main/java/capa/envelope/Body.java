package capa.envelope;

import capa.imaging.Samples;
import capa.imaging.Sight;
import capa.matrix.ComplexMatrix;
import capa.matrix.LongRows;
import capa.matrix.RealVectors;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.Arrays;

/**
 * A target: a point's response, times a gain for each set of rows, times an envelope that all sets
 * share.
 *
 * @param shapes the envelope's polynomials in direction, of which those up to {@code degree} are
 *     used
 * @param envelope a row for each shape and a column for each polynomial in frequency; the first
 *     entry is 1, and a point has no other
 * @param gains one row, with a column for each set
 */
record Body(
    Sight sight, Polynomials shapes, int degree, ComplexMatrix envelope, ComplexMatrix gains) {

  static Body point(Samples samples, Point position) {
    Sight sight = new Sight(samples.channels(), position);
    return point(samples, sight, Polynomials.in(sight.directions(), sight.amplitudes()));
  }

  static Body point(Samples samples, Sight sight, Polynomials shapes) {
    return new Body(
        sight, shapes, 0, ComplexMatrix.identity(1), new ComplexMatrix(1, samples.sets()));
  }

  Point position() {
    return sight.point();
  }

  boolean isPoint() {
    return envelope.re().length == 1;
  }

  /** The envelope's unknown coefficients. A gain at each frequency stands for the first row. */
  int terms(boolean coherent) {
    return terms(envelope.rows(), envelope.columns(), coherent);
  }

  static int terms(int shapes, int tones, boolean coherent) {
    return shapes * tones - (coherent ? 1 : tones);
  }

  /** With room for more terms, which start at zero. */
  Body widened(int newDegree, int tones) {
    ComplexMatrix wider = new ComplexMatrix(shapes.size(newDegree), tones);
    wider.setBlock(0, 0, envelope);
    return new Body(sight, shapes, newDegree, wider, gains);
  }

  /** The energy of what its envelope adds by changing with direction, over that of the rest. */
  double directedShare() {
    return envelope.normSquared() / undirected().envelope.normSquared() - 1;
  }

  /** Of its echo, near enough. */
  double energy(Samples layout) {
    double response = RealVectors.dot(sight.amplitudes(), sight.amplitudes());
    return gains.normSquared()
        * envelope.normSquared()
        * response
        * layout.values().rows()
        / layout.sets();
  }

  /** Without its envelope. */
  Body bare() {
    return new Body(sight, shapes, 0, ComplexMatrix.identity(1), gains);
  }

  /** Without the part of its envelope that changes with direction. */
  Body undirected() {
    return new Body(sight, shapes, 0, envelope.block(0, 1, 0, envelope.columns()), gains);
  }

  Body with(Point newPosition, ComplexMatrix newEnvelope) {
    return new Body(sight.of(newPosition), shapes, degree, newEnvelope, gains);
  }

  Body withGains(ComplexMatrix value) {
    return new Body(sight, shapes, degree, envelope, value);
  }

  /** Each shape's coefficient in the envelope, with a row for each frequency. */
  ComplexMatrix spectrum(Polynomials tones) {
    return envelope.times(tones.first(envelope.columns())).transpose();
  }

  /** Adds a multiple of this body's echo to some values, which are laid out as the samples are. */
  void addTo(ComplexMatrix values, double factor, Samples layout, Polynomials tones) {
    double[] k = layout.wavenumbers();
    int count = values.columns();
    Phases phases = new Phases(sight.paths(), k[0]);
    double[][] functions = responses(envelope.rows());
    ComplexMatrix spectrum = spectrum(tones);
    ComplexMatrix echo = new ComplexMatrix(1, count);
    for (int row = 0; row < values.rows(); row++) {
      int f = row / layout.snapshots();
      Complex gain = gains.get(0, layout.setOf(row)).times(factor);
      Arrays.fill(echo.re(), 0);
      Arrays.fill(echo.im(), 0);
      for (int p = 0; p < functions.length; p++) {
        Complex weight = gain.times(spectrum.get(f, p));
        RealVectors.addScaled(echo.re(), weight.re(), functions[p]);
        RealVectors.addScaled(echo.im(), -weight.im(), functions[p]);
      }
      LongRows.multiplyConjugate(echo, phases.at(k[f]), 0, echo);
      for (int c = 0; c < count; c++) {
        values.re()[row * count + c] += echo.re()[c];
        values.im()[row * count + c] += echo.im()[c];
      }
    }
  }

  /** A point's amplitude in each channel, times each of the first shapes. */
  double[][] responses(int count) {
    double[][] rows = new double[count][sight.paths().length];
    for (int p = 0; p < count; p++) {
      RealVectors.multiply(sight.amplitudes(), shapes.row(p), rows[p]);
    }
    return rows;
  }
}
