package capa.imaging;

import capa.quadrature.NodeList;
import capa.scene.Point;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where each channel's antennas stand. */
public final class Channels {
  private final List<Point> rx;
  private final List<Point> tx;
  private final double[] weights;
  private final int[] live;
  private final List<double[][]> coordinates;
  private volatile @Nullable Antennas antennas;

  /**
   * Takes one entry for each channel.
   *
   * @param tx empty if no transmitter's distance is part of the path
   * @param weights the factor that each channel's samples carry; 0 for a dead channel
   */
  public Channels(List<Point> rx, List<Point> tx, double[] weights) {
    this.rx = rx;
    this.tx = tx;
    this.weights = weights;
    live = IntStream.range(0, count()).filter(channel -> weights[channel] > 0).toArray();
    coordinates =
        ends().stream()
            .map(end -> NodeList.of(end, 1))
            .map(end -> new double[][] {end.xs(), end.ys(), end.zs()})
            .toList();
  }

  public List<Point> rx() {
    return rx;
  }

  public List<Point> tx() {
    return tx;
  }

  public double[] weights() {
    return weights;
  }

  /** For each of the {@link #ends}, its antennas' x, y and z. */
  List<double[][]> coordinates() {
    return coordinates;
  }

  Antennas antennas() {
    Antennas known = antennas;
    if (known == null) {
      known = Antennas.of(this);
      antennas = known;
    }
    return known;
  }

  public int count() {
    return rx.size();
  }

  /** The receivers, and the transmitters if there are any. */
  public List<List<Point>> ends() {
    return tx.isEmpty() ? List.of(rx) : List.of(rx, tx);
  }

  /** The length of a channel's path by way of a point. */
  public double path(int channel, Point point) {
    double back = point.distanceTo(rx.get(channel));
    return tx.isEmpty() ? back : back + point.distanceTo(tx.get(channel));
  }

  /** The distance from a point to the nearest antenna. */
  public double clearance(Point point) {
    double least = Double.POSITIVE_INFINITY;
    for (double[][] end : coordinates) {
      for (int c = 0; c < weights.length; c++) {
        double x = point.x() - end[0][c];
        double y = point.y() - end[1][c];
        double z = point.z() - end[2][c];
        double square = x * x + y * y + z * z;
        least = square < least ? square : least;
      }
    }
    return Math.sqrt(least);
  }

  /** The channels that are not dead. */
  public int[] live() {
    return live;
  }

  public Channels select(int[] indices) {
    if (indices == live && live.length == count()) {
      return this;
    }
    return new Channels(
        Arrays.stream(indices).mapToObj(rx::get).toList(),
        tx.isEmpty() ? tx : Arrays.stream(indices).mapToObj(tx::get).toList(),
        Arrays.stream(indices).mapToDouble(channel -> weights[channel]).toArray());
  }

  /**
   * At most so many of these channels, one from each run of neighbours in the list. An even stride
   * would make grating lobes, so the choice within a run is random, and the same every time.
   */
  public static int[] thinned(int[] indices, int most) {
    if (indices.length <= most) {
      return indices;
    }
    SplittableRandom random = new SplittableRandom(indices.length);
    int[] chosen = new int[most];
    for (int i = 0; i < most; i++) {
      int from = (int) ((long) indices.length * i / most);
      int to = (int) ((long) indices.length * (i + 1) / most);
      chosen[i] = indices[random.nextInt(from, to)];
    }
    return chosen;
  }

  /** These channels in two halves, cut across the coordinate in which they spread most. */
  List<int[]> halves(int[] indices) {
    double[] widest =
        coordinates.stream()
            .flatMap(Arrays::stream)
            .max(Comparator.comparingDouble(coordinate -> spread(indices, coordinate)))
            .orElseThrow();
    double[] sorted =
        Arrays.stream(indices).mapToDouble(channel -> widest[channel]).sorted().toArray();
    double median = sorted[(sorted.length - 1) / 2];
    int[] ordered =
        IntStream.rangeClosed(-1, 1)
            .flatMap(
                side ->
                    Arrays.stream(indices)
                        .filter(channel -> Math.signum(widest[channel] - median) == side))
            .toArray();
    return List.of(
        Arrays.copyOf(ordered, ordered.length / 2),
        Arrays.copyOfRange(ordered, ordered.length / 2, ordered.length));
  }

  private static double spread(int[] indices, double[] coordinate) {
    var range =
        Arrays.stream(indices).mapToDouble(channel -> coordinate[channel]).summaryStatistics();
    return range.getMax() - range.getMin();
  }
}
