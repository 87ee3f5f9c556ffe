package capa.scene;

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
}
