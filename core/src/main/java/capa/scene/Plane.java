package capa.scene;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A grid of points on a plane that is normal to one axis. Both ends of each span are on the grid.
 *
 * @param at the coordinate along the remaining axis
 */
public record Plane(
    Axis horizontal,
    Interval horizontalSpan,
    int columns,
    Axis vertical,
    Interval verticalSpan,
    int rows,
    double at) {
  public Point point(int row, int column) {
    return new Point(at, at, at)
        .with(horizontal, horizontalSpan.sample(column, columns))
        .with(vertical, verticalSpan.sample(row, rows));
  }

  /** Every point, row after row. */
  public List<Point> points() {
    return IntStream.range(0, rows * columns)
        .mapToObj(i -> point(i / columns, i % columns))
        .toList();
  }

  /** A coarser grid over the same area. */
  public List<Point> outline() {
    int most = 17;
    return new Plane(
            horizontal,
            horizontalSpan,
            Math.min(most, columns),
            vertical,
            verticalSpan,
            Math.min(most, rows),
            at)
        .points();
  }
}
