package capa.estimation;

import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.Scenes;
import capa.matrix.Assignment;
import capa.matrix.Cholesky;
import capa.matrix.ComplexMatrix;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Polar;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Recordings of any antennas and band, written without the product. */
record Bench(List<Point> rx, List<Point> tx, List<Double> frequencies, double speed) {
  /** A target, whose amplitude may change with the index of the frequency. */
  record Source(Point position, IntFunction<Complex> amplitude) {
    /** A reflector or an emitter with a flat spectrum and a random phase. */
    static Source of(Point position, double amplitude, Random random) {
      Complex gain = Complex.polar(amplitude, random.nextDouble(2 * Math.PI));
      return new Source(position, f -> gain);
    }
  }

  static List<Double> band(double first, double step, int count) {
    return IntStream.range(0, count).mapToObj(i -> first + i * step).toList();
  }

  static List<Point> grid(int nx, int ny, double spacing) {
    return IntStream.range(0, nx * ny)
        .mapToObj(
            i ->
                new Point(
                    (i / ny - (nx - 1) / 2.0) * spacing, (i % ny - (ny - 1) / 2.0) * spacing, 0))
        .toList();
  }

  static Point polar(double range, double azimuth, double elevation) {
    return new Polar(range, azimuth, elevation).toPoint();
  }

  static Complex gaussian(Random random) {
    return new Complex(random.nextGaussian(), random.nextGaussian()).times(Math.sqrt(0.5));
  }

  static Bench radar(List<Point> rx, List<Point> tx, List<Double> frequencies) {
    return new Bench(
        rx,
        tx.size() == 1 ? Collections.nCopies(rx.size(), tx.get(0)) : tx,
        frequencies,
        Scene.LIGHT_SPEED);
  }

  /** Each source has its amplitude in the first channel, and the noise has this variance. */
  Recording record(List<Source> sources, double noise, Random random) {
    List<Complex> samples = new ArrayList<>();
    for (int c = 0; c < rx.size(); c++) {
      for (int f = 0; f < frequencies.size(); f++) {
        Complex sample = gaussian(random).times(Math.sqrt(noise));
        for (Source source : sources) {
          double back = source.position.distanceTo(rx.get(c));
          double out = tx.isEmpty() ? 0 : source.position.distanceTo(tx.get(c));
          double loss =
              source.position.distanceTo(rx.get(0))
                  / back
                  * (tx.isEmpty() ? 1 : source.position.distanceTo(tx.get(0)) / out);
          sample =
              sample.plus(
                  source
                      .amplitude
                      .apply(f)
                      .times(
                          Complex.polar(
                              loss, -2 * Math.PI * frequencies.get(f) / speed * (out + back))));
        }
        samples.add(sample);
      }
    }
    return new Recording(
        ComplexMatrix.ofRows(rx.size(), samples), rx, tx, frequencies, speed, true);
  }

  static Estimation locate(Recording recording) {
    return Capa.locate(recording, RecordingOptions.DEFAULT);
  }

  /** The squared error in standard deviations, along the free axes. */
  static double nees(Estimate estimate, Point truth) {
    double[][] matrix = estimate.covariance().toMatrix();
    IntStream.range(0, 3).filter(i -> matrix[i][i] == 0).forEach(i -> matrix[i][i] = 1);
    Point error = estimate.position().minus(truth);
    return error.dot(Point.of(Cholesky.of(matrix).orElseThrow().solve(error.toArray())));
  }

  /** The trusted targets are these, each within an ellipsoid that chance leaves once in 100,000. */
  static void assertFinds(Estimation found, List<Point> truth) {
    List<Estimate> trusted = Scans.sure(found);
    assertThat(trusted)
        .as("trusted targets, with %s", Scenes.codes(found.warnings()))
        .hasSameSizeAs(truth);
    int[] partners = Assignment.nearest(truth, trusted.stream().map(Estimate::position).toList());
    for (int n = 0; n < partners.length; n++) {
      assertThat(nees(trusted.get(partners[n]), truth.get(n)))
          .as("%s for %s", trusted.get(partners[n]), truth.get(n))
          .isLessThan(26);
    }
  }
}
