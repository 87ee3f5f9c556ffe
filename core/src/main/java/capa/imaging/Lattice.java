package capa.imaging;

import capa.parallel.Work;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Points that cover a volume closely enough to miss no peak, and so are dense where beams are
 * narrow.
 */
final class Lattice {
  /**
   * The spacing in the metric of {@link Resolution}. A peak midway between two points loses 1.3 dB.
   */
  static final double PITCH = 1.1;

  /** A cell that needs no more points than this is filled evenly. */
  private static final int EVEN_CELL = 400;

  /** So is one with this share of all points, since judging a cell costs as much as many points. */
  private static final double EVEN_SHARE = 0.001;

  private static final int POINTS_WORTH_THREADS = 20_000;

  private final Subapertures view;
  private final SearchVolume volume;
  private final double pitch;

  /** Neighbouring cells share their corners. */
  private final Map<Point, Point> densities = new ConcurrentHashMap<>();

  Lattice(Subapertures view, SearchVolume volume, double pitch) {
    this.view = view;
    this.volume = volume;
    this.pitch = pitch;
  }

  /** An estimate of the number of {@link #points}. */
  double size() {
    Box whole = volume.coordinates();
    return whole.cells(4, 4, 4).stream()
        .mapToDouble(at -> product(counts(density(at), whole)))
        .average()
        .orElseThrow();
  }

  List<Point> points() {
    return PackedPoints.joined(
        fill(volume.coordinates(), Math.max(EVEN_CELL, EVEN_SHARE * size())));
  }

  /**
   * The points that an even filling needs along each coordinate, judged at the centre and corners.
   */
  double[] counts(Box cell) {
    double[] most = counts(density(cell.centre()), cell);
    for (int corner = 0; corner < 8; corner++) {
      double[] there = counts(density(cell.corner(corner)), cell);
      Arrays.setAll(most, i -> Math.max(most[i], there[i]));
    }
    return most;
  }

  private double[] counts(Point density, Box cell) {
    return Stream.of(Axis.values())
        .mapToDouble(
            axis -> Math.max(1, Math.ceil(density.along(axis) * cell.span(axis).length() / pitch)))
        .toArray();
  }

  /** The length in the metric of a unit of each coordinate. */
  private Point density(Point at) {
    return densities.computeIfAbsent(
        at,
        key ->
            Point.of(
                view.lengths(
                    volume.toScene().apply(at),
                    Stream.of(Axis.values()).map(axis -> volume.tangent(at, axis)).toList())));
  }

  static double product(double[] counts) {
    return counts[0] * counts[1] * counts[2];
  }

  /** The points of a cell, in the smaller cells that are filled evenly. */
  private List<PackedPoints> fill(Box cell, double even) {
    Work.checkCancelled();
    double[] counts = counts(cell);
    if (!(product(counts) > even)) {
      List<Point> points = cell.cells((int) counts[0], (int) counts[1], (int) counts[2]);
      points.replaceAll(volume.toScene());
      points.removeIf(volume.contains().negate());
      return List.of(PackedPoints.of(points));
    }
    Axis longest =
        Collections.max(cell.free(), Comparator.comparingDouble(axis -> counts[axis.ordinal()]));
    Interval span = cell.span(longest);
    double[] ends = {span.min(), span.centre(), span.max()};
    return Work.map(
            2,
            product(counts) > POINTS_WORTH_THREADS,
            half -> fill(cell.with(longest, ends[half], ends[half + 1]), even))
        .stream()
        .flatMap(List::stream)
        .toList();
  }
}
