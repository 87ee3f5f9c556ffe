package capa.imaging;

import capa.scene.Axis;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Where each channel's antennas stand.
 *
 * @param tx empty if no transmitter's distance is part of the path
 * @param weights the factor that each channel's samples carry; 0 for a dead channel
 */
@SuppressWarnings("ArrayRecordComponent")
public record Channels(List<Point> rx, List<Point> tx, double[] weights) {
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

  /** The gradient of {@link #path}. */
  public Point slope(int channel, Point point) {
    Point back = direction(rx.get(channel), point);
    return tx.isEmpty() ? back : back.plus(direction(tx.get(channel), point));
  }

  /** The size of a point's response in a channel: its weight over each distance. */
  public double amplitude(int channel, Point point) {
    double back = weights[channel] / point.distanceTo(rx.get(channel));
    return tx.isEmpty() ? back : back / point.distanceTo(tx.get(channel));
  }

  /** The unit vector from an antenna to a point; zero if they coincide. */
  public static Point direction(Point antenna, Point point) {
    Point gap = point.minus(antenna);
    return gap.times(1 / Math.max(gap.length(), Double.MIN_NORMAL));
  }

  /** The distance from a point to the nearest antenna. */
  public double clearance(Point point) {
    double least = Double.POSITIVE_INFINITY;
    for (List<Point> end : ends()) {
      for (Point antenna : end) {
        least = Math.min(least, point.distanceTo(antenna));
      }
    }
    return least;
  }

  /** The channels that are not dead. */
  public int[] live() {
    return IntStream.range(0, count()).filter(channel -> weights[channel] > 0).toArray();
  }

  public Channels select(int[] indices) {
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
    List<IntToDoubleFunction> coordinates = new ArrayList<>();
    for (List<Point> end : ends()) {
      for (Axis axis : Axis.values()) {
        coordinates.add(channel -> end.get(channel).along(axis));
      }
    }
    IntToDoubleFunction widest =
        coordinates.stream()
            .max(Comparator.comparingDouble(coordinate -> spread(indices, coordinate)))
            .orElseThrow();
    double[] sorted = Arrays.stream(indices).mapToDouble(widest).sorted().toArray();
    double median = sorted[(sorted.length - 1) / 2];
    int[] ordered =
        IntStream.rangeClosed(-1, 1)
            .flatMap(
                side ->
                    Arrays.stream(indices)
                        .filter(
                            channel -> Math.signum(widest.applyAsDouble(channel) - median) == side))
            .toArray();
    return List.of(
        Arrays.copyOf(ordered, ordered.length / 2),
        Arrays.copyOfRange(ordered, ordered.length / 2, ordered.length));
  }

  private static double spread(int[] indices, IntToDoubleFunction coordinate) {
    var range = Arrays.stream(indices).mapToDouble(coordinate).summaryStatistics();
    return range.getMax() - range.getMin();
  }
}
