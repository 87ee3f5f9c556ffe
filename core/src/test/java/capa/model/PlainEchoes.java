package capa.model;

import capa.matrix.ComplexMatrix;
import capa.scene.Coherence;
import capa.scene.Complex;
import capa.scene.Point;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Echoes of points on some channels, computed by plain loops for the tests to compare with. */
public record PlainEchoes(List<Point> rx, List<Point> tx, List<Double> frequencies) {
  public static final Point TARGET = new Point(0.03, -0.02, 0.4);
  private static final double SPEED = 3e8;

  /** A square scan at about half a wavelength, with a fixed transmitter and 8 to 10 GHz. */
  public static PlainEchoes scan(int side) {
    List<Point> rx =
        IntStream.range(0, side * side)
            .mapToObj(
                i ->
                    new Point(i / side - (side - 1) / 2.0, i % side - (side - 1) / 2.0, 0)
                        .times(0.015))
            .toList();
    return new PlainEchoes(
        rx,
        rx.stream().map(at -> new Point(0.25, 0.05, 0)).toList(),
        IntStream.range(0, 9).mapToObj(f -> 8e9 + 0.25e9 * f).toList());
  }

  public double wavenumber(int frequency) {
    return 2 * Math.PI * frequencies.get(frequency) / SPEED;
  }

  /** The steering vectors of a point, with a row for each frequency. */
  public ComplexMatrix echo(Point target) {
    ComplexMatrix echo = new ComplexMatrix(frequencies.size(), rx.size());
    for (int f = 0; f < echo.rows(); f++) {
      for (int c = 0; c < rx.size(); c++) {
        double out = tx.get(c).distanceTo(target);
        double back = rx.get(c).distanceTo(target);
        echo.set(f, c, Complex.polar(1 / (out * back), -wavenumber(f) * (out + back)));
      }
    }
    return echo;
  }

  /** White noise of this variance, which is the same in every call. */
  public ComplexMatrix noise(double variance) {
    Random random = new Random(1);
    int count = frequencies.size() * rx.size();
    double[] re = IntStream.range(0, count).mapToDouble(i -> random.nextGaussian()).toArray();
    double[] im = IntStream.range(0, count).mapToDouble(i -> random.nextGaussian()).toArray();
    return new ComplexMatrix(frequencies.size(), rx.size(), re, im).times(Math.sqrt(variance / 2));
  }

  public Measurements data(ComplexMatrix samples, double noise) {
    return Measurements.of(
        Channels.at(rx, tx, SPEED / frequencies.get(frequencies.size() - 1)),
        frequencies,
        SPEED,
        IntStream.range(0, samples.rows())
            .mapToObj(f -> samples.block(f, 1, 0, rx.size()))
            .toList(),
        noise);
  }

  public SignalModel model(ComplexMatrix samples, double noise, Coherence coherence) {
    Measurements data = data(samples, noise);
    return new SignalModel(data, data.parameters(List.of(), coherence), new Excitation.Emission(1));
  }

  /** The sum of conj(a) b over all entries. */
  public static Complex inner(ComplexMatrix a, ComplexMatrix b) {
    Complex sum = new Complex(0, 0);
    for (int row = 0; row < a.rows(); row++) {
      for (int column = 0; column < a.columns(); column++) {
        sum = sum.plus(a.get(row, column).conjugate().times(b.get(row, column)));
      }
    }
    return sum;
  }
}
