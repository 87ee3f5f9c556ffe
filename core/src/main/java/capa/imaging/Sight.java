package capa.imaging;

import capa.matrix.RealVectors;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;

/** How every channel sees one point. Each array has an entry for each channel. */
public final class Sight {
  private final Channels channels;
  private final Point point;
  private final double[] paths;
  private final double[] amplitudes;

  /** For each end in turn, the x, y and z of the unit vectors from its antennas to the point. */
  private final List<double[]> directions = new ArrayList<>();

  public Sight(Channels channels, Point point) {
    this.channels = channels;
    this.point = point;
    paths = new double[channels.count()];
    amplitudes = channels.weights().clone();
    channels.coordinates().forEach(this::addLeg);
  }

  private void addLeg(double[][] antennas) {
    double[] x = gaps(point.x(), antennas[0]);
    double[] y = gaps(point.y(), antennas[1]);
    double[] z = gaps(point.z(), antennas[2]);
    double[] lengths = new double[x.length];
    for (int c = 0; c < x.length; c++) {
      lengths[c] = Math.sqrt(x[c] * x[c] + y[c] * y[c] + z[c] * z[c]);
    }
    RealVectors.addScaled(paths, 1, lengths);
    for (int c = 0; c < x.length; c++) {
      // A point on an antenna has the direction 0.
      lengths[c] = 1 / (lengths[c] + Double.MIN_NORMAL);
    }
    for (double[] part : List.of(x, y, z, amplitudes)) {
      RealVectors.multiply(part, lengths, part);
    }
    directions.addAll(List.of(x, y, z));
  }

  private static double[] gaps(double to, double[] from) {
    double[] gaps = new double[from.length];
    for (int c = 0; c < gaps.length; c++) {
      gaps[c] = to - from[c];
    }
    return gaps;
  }

  public Point point() {
    return point;
  }

  /** The same channels' sight of another point. */
  public Sight of(Point other) {
    return other.equals(point) ? this : new Sight(channels, other);
  }

  /** The lengths of the paths by way of the point. */
  public double[] paths() {
    return paths;
  }

  /** The size of the point's response: each channel's weight over each distance. */
  public double[] amplitudes() {
    return amplitudes;
  }

  public List<double[]> directions() {
    return directions;
  }

  /** How much each path grows as the point takes a small step. */
  public double[] growths(Point step) {
    double[] growths = new double[paths.length];
    double[] parts = step.toArray();
    for (int i = 0; i < directions.size(); i++) {
      RealVectors.addScaled(growths, parts[i % 3], directions.get(i));
    }
    return growths;
  }
}
