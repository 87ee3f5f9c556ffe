package capa.plots;

/**
 * Values to draw. A point that is not finite leaves a gap. Each series of a chart has its own
 * colour, dashes and marker, so that they can be told apart in grey.
 *
 * @param name for the legend; empty to stay out of it
 * @param low the lower ends of the error bars, or empty
 * @param high their upper ends
 * @param accompanies whether it looks like the series before it, as two views of one thing
 */
@SuppressWarnings("ArrayRecordComponent")
public record Series(
    String name,
    Kind kind,
    double[] x,
    double[] y,
    double[] low,
    double[] high,
    boolean accompanies) {
  /** How a series is drawn. */
  public enum Kind {
    LINE,
    MARKED_LINE,
    POINTS
  }

  public Series(String name, Kind kind, double[] x, double[] y, double[] low, double[] high) {
    this(name, kind, x, y, low, high, false);
  }

  public static Series line(String name, double[] x, double[] y) {
    return of(name, Kind.LINE, x, y);
  }

  public static Series markedLine(String name, double[] x, double[] y) {
    return of(name, Kind.MARKED_LINE, x, y);
  }

  public static Series points(String name, double[] x, double[] y) {
    return of(name, Kind.POINTS, x, y);
  }

  public Series withErrorBars(double[] from, double[] to) {
    return new Series(name, kind, x, y, from, to, accompanies);
  }

  public Series accompanying() {
    return new Series(name, kind, x, y, low, high, true);
  }

  private static Series of(String name, Kind kind, double[] x, double[] y) {
    return new Series(name, kind, x, y, new double[0], new double[0]);
  }
}
