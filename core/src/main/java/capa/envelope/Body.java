package capa.envelope;

import capa.imaging.Channels;
import capa.imaging.Samples;
import capa.matrix.ComplexMatrix;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.stream.IntStream;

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
    Point position, Polynomials shapes, int degree, ComplexMatrix envelope, ComplexMatrix gains) {

  static Body point(Samples samples, Point position) {
    return point(samples, position, Polynomials.towards(samples.channels(), position));
  }

  static Body point(Samples samples, Point position, Polynomials shapes) {
    return new Body(
        position, shapes, 0, ComplexMatrix.identity(1), new ComplexMatrix(1, samples.sets()));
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
    return new Body(position, shapes, newDegree, wider, gains);
  }

  /** The energy of what its envelope adds by changing with direction, over that of the rest. */
  double directedShare() {
    return envelope.normSquared() / undirected().envelope.normSquared() - 1;
  }

  /** Of its echo, near enough. */
  double energy(Samples layout) {
    Channels channels = layout.channels();
    double response =
        IntStream.range(0, channels.count())
            .mapToDouble(c -> channels.amplitude(c, position))
            .map(amplitude -> amplitude * amplitude)
            .sum();
    return gains.normSquared()
        * envelope.normSquared()
        * response
        * layout.values().rows()
        / layout.sets();
  }

  /** Without its envelope. */
  Body bare() {
    return new Body(position, shapes, 0, ComplexMatrix.identity(1), gains);
  }

  /** Without the part of its envelope that changes with direction. */
  Body undirected() {
    return new Body(position, shapes, 0, envelope.block(0, 1, 0, envelope.columns()), gains);
  }

  Body with(Point newPosition, ComplexMatrix newEnvelope) {
    return new Body(newPosition, shapes, degree, newEnvelope, gains);
  }

  Body withGains(ComplexMatrix value) {
    return new Body(position, shapes, degree, envelope, value);
  }

  /** Each shape's coefficient in the envelope, with a row for each frequency. */
  ComplexMatrix spectrum(Polynomials tones) {
    tones.size(envelope.columns() - 1);
    int frequencies = tones.row(0).length;
    return new ComplexMatrix(
            envelope.rows(),
            frequencies,
            tones.combine(envelope.re(), envelope.columns()),
            tones.combine(envelope.im(), envelope.columns()))
        .transpose();
  }

  /** Adds a multiple of this body's echo to some values, which are laid out as the samples are. */
  void addTo(ComplexMatrix values, double factor, Samples layout, Polynomials tones) {
    Channels channels = layout.channels();
    int count = channels.count();
    double[] amplitudes =
        IntStream.range(0, count)
            .mapToDouble(c -> factor * channels.amplitude(c, position))
            .toArray();
    Phases phases =
        new Phases(
            IntStream.range(0, count).mapToDouble(c -> channels.path(c, position)).toArray());
    ComplexMatrix spectrum = spectrum(tones);
    double[] allRe = shapes.combine(spectrum.re(), envelope.rows());
    double[] allIm = shapes.combine(spectrum.im(), envelope.rows());
    double[] re = values.re();
    double[] im = values.im();
    for (int row = 0; row < values.rows(); row++) {
      int f = row / layout.snapshots();
      if (row % layout.snapshots() == 0) {
        phases.moveTo(layout.wavenumbers()[f]);
      }
      Complex gain = gains.get(0, layout.setOf(row));
      for (int c = 0; c < count; c++) {
        double a = amplitudes[c] * (gain.re() * phases.re[c] - gain.im() * phases.im[c]);
        double b = amplitudes[c] * (gain.re() * phases.im[c] + gain.im() * phases.re[c]);
        re[row * count + c] += a * allRe[f * count + c] - b * allIm[f * count + c];
        im[row * count + c] += a * allIm[f * count + c] + b * allRe[f * count + c];
      }
    }
  }
}
