package capa.model;

import capa.matrix.ComplexMatrix;
import capa.scene.Axis;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The smooth factor by which a real target's echo differs from a point's. Antenna patterns,
 * coupling and the target's size all cause one. It is a sum of products of a polynomial in the
 * directions to the antennas and a polynomial in frequency.
 *
 * @param spatial the polynomials in direction, with a value for each channel
 * @param spectral the polynomials in frequency
 * @param coefficients a row for each spatial polynomial in use, and a column for each spectral one.
 *     The first entry is 1, since the target's gain sets the scale.
 */
public record Envelope(
    PolynomialBasis spatial, PolynomialBasis spectral, ComplexMatrix coefficients) {
  /** The constant envelope of a target at a point. */
  public static Envelope constant(Measurements data, Point point) {
    return constant(data, point, new ArrayList<>());
  }

  /**
   * The constant envelope of the direct path, on the baselines of some channels. It may also change
   * with their length, as an antenna's near field does, and with their place, as a scanner's drift
   * does.
   */
  public static Envelope ofDirectPath(Measurements baselines, Channels channels) {
    double[] lengths =
        baselines.channels().ends().get(0).stream().mapToDouble(Point::length).toArray();
    double shortest = Arrays.stream(lengths).min().orElseThrow();
    double size = 2 * channels.rx().radius() + shortest;
    List<double[]> further =
        new ArrayList<>(List.of(Arrays.stream(lengths).map(length -> shortest / length).toArray()));
    for (Axis axis : Axis.values()) {
      further.add(
          channels.ends().get(0).stream().mapToDouble(place -> place.along(axis) / size).toArray());
    }
    return constant(baselines, new Point(0, 0, 0), further);
  }

  private static Envelope constant(Measurements data, Point point, List<double[]> coordinates) {
    int count = data.channels().count();
    double[] amplitudes = new double[count];
    data.channels()
        .nodes()
        .copy(0, count, new double[count], new double[count], new double[count], amplitudes);
    for (List<Point> antennas : data.channels().ends()) {
      double[][] directions = new double[3][count];
      for (int c = 0; c < count; c++) {
        Point offset = point.minus(antennas.get(c));
        double inverse = 1 / (offset.length() + Double.MIN_NORMAL);
        amplitudes[c] *= inverse;
        directions[0][c] = offset.x() * inverse;
        directions[1][c] = offset.y() * inverse;
        directions[2][c] = offset.z() * inverse;
      }
      coordinates.addAll(List.of(directions));
    }
    return new Envelope(
        PolynomialBasis.in(coordinates, amplitudes),
        PolynomialBasis.over(data.wavenumbers()),
        ComplexMatrix.identity(1));
  }

  /**
   * The number of unknown coefficients, which are the last ones. Unless the band is coherent, the
   * gain at each frequency stands for the first row.
   */
  public static int termCount(int rows, int columns, boolean coherent) {
    return rows * columns - (coherent ? 1 : columns);
  }

  public int termCount(boolean coherent) {
    return termCount(coefficients.rows(), coefficients.columns(), coherent);
  }

  public Envelope with(ComplexMatrix other) {
    return new Envelope(spatial, spectral, other);
  }

  /** This envelope cut to another size, or padded to it with zeros. */
  public Envelope resized(int rows, int columns) {
    ComplexMatrix resized = new ComplexMatrix(rows, columns);
    resized.setBlock(
        0,
        0,
        coefficients.block(
            0, Math.min(rows, coefficients.rows()), 0, Math.min(columns, coefficients.columns())));
    return with(resized);
  }

  /** The energy of the part that changes with direction, over that of the rest. */
  public double spatialShare() {
    return coefficients.normSquared()
            / coefficients.block(0, 1, 0, coefficients.columns()).normSquared()
        - 1;
  }

  /** Each spatial polynomial's weight at one frequency, as a column. */
  ComplexMatrix weightsAt(int frequency) {
    ComplexMatrix values = new ComplexMatrix(coefficients.columns(), 1);
    Arrays.setAll(values.re(), q -> spectral.values(q)[frequency]);
    return coefficients.times(values);
  }
}
