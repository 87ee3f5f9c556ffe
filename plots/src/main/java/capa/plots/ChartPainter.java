package capa.plots;

import java.awt.Color;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Lays out and draws one chart. The legend goes above the axes, where it hides no data. */
final class ChartPainter {
  private static final double TITLE = 14;
  private static final double LABEL = 13;
  private static final double SMALL = 12;
  private static final double SWATCH = 30;
  private static final double LINE_HEIGHT = 18;
  private static final int MAX_MARKERS = 30;
  private static final Color GRID = new Color(0xe2e2e2);

  private final Surface surface;
  private final Chart chart;
  private FittedAxis horizontal;
  private FittedAxis vertical;
  private final Rectangle2D area = new Rectangle2D.Double();

  ChartPainter(Surface surface, Chart chart) {
    this.surface = surface;
    this.chart = chart;
    horizontal =
        new FittedAxis(
            chart.x(), chart.series().stream().flatMapToDouble(s -> Arrays.stream(s.x())), true);
    vertical =
        new FittedAxis(
            chart.y(),
            chart.series().stream()
                .flatMap(s -> Stream.of(s.y(), s.low(), s.high()))
                .flatMapToDouble(Arrays::stream),
            true);
  }

  void paint(Rectangle2D cell) {
    HeatMap map = chart.map();
    FittedAxis colours =
        map == null
            ? null
            : new FittedAxis(
                map.scale(), Arrays.stream(map.values()).flatMapToDouble(Arrays::stream), false);
    double left = cell.getX() + 36 + widest(vertical);
    double right = cell.getMaxX() - (colours == null ? 22 : 62 + widest(colours));
    double top = cell.getY() + 10;
    if (!chart.title().isEmpty()) {
      double room =
          2 * Math.min((left + right) / 2 - cell.getX(), cell.getMaxX() - (left + right) / 2) - 8;
      surface.text(
          fitted(chart.title(), TITLE, room), (left + right) / 2, top + 12, TITLE, 0.5, false);
      top += LINE_HEIGHT + 3;
    }
    top = legend(left, cell.getMaxX() - 4, top) + 4;
    area.setRect(left, top, right - left, Math.max(40, cell.getMaxY() - 48 - top));
    if (chart.equalAxes()) {
      double unitsAPoint =
          Math.max(horizontal.length() / area.getWidth(), vertical.length() / area.getHeight());
      horizontal = horizontal.widenedTo(unitsAPoint * area.getWidth());
      vertical = vertical.widenedTo(unitsAPoint * area.getHeight());
    }
    if (map != null && colours != null) {
      paintMap(map, colours);
    }
    paintAxes(map == null);
    surface.text(
        fitted(chart.y().label(), LABEL, cell.getHeight() - 30),
        cell.getX() + 20,
        area.getCenterY(),
        LABEL,
        0.5,
        true);
    surface.clipped(
        area, () -> IntStream.range(0, chart.series().size()).forEach(this::paintSeries));
    surface.stroke(area, Color.BLACK, 0.9);
  }

  /** Draws the legend, and returns the height at which it ends. */
  private double legend(double left, double right, double top) {
    List<Series> all = chart.series();
    double column =
        all.stream()
            .mapToDouble(s -> SWATCH + 16 + Typeface.width(s.name(), SMALL))
            .max()
            .orElse(0);
    boolean oneRow =
        all.stream().mapToDouble(s -> SWATCH + 16 + Typeface.width(s.name(), SMALL)).sum()
            <= right - left;
    double x = right;
    double bottom = top;
    for (int i = 0; i < all.size(); i++) {
      Series series = all.get(i);
      if (series.name().isEmpty()) {
        continue;
      }
      String name = fitted(series.name(), SMALL, right - left - SWATCH - 16);
      double width = oneRow ? SWATCH + 16 + Typeface.width(name, SMALL) : column;
      if (x + width > right + 1e-6) {
        x = left;
        bottom += LINE_HEIGHT;
      }
      double y = bottom - LINE_HEIGHT / 2;
      if (series.kind() != Series.Kind.POINTS) {
        chart.pen(i).line(surface, new Line2D.Double(x, y, x + SWATCH, y));
      }
      if (series.kind() != Series.Kind.LINE) {
        marker(chart.pen(i), x + SWATCH / 2, y);
      }
      surface.text(name, x + SWATCH + 5, y + 4, SMALL, 0, false);
      x += width;
    }
    return bottom;
  }

  private void paintAxes(boolean grid) {
    double free = Double.NEGATIVE_INFINITY;
    for (FittedAxis.Tick tick : horizontal.ticks()) {
      double x = area.getX() + tick.fraction() * area.getWidth();
      boolean major = !tick.label().isEmpty();
      if (grid && major) {
        surface.stroke(new Line2D.Double(x, area.getY(), x, area.getMaxY()), GRID, 0.7);
      }
      surface.stroke(
          new Line2D.Double(x, area.getMaxY(), x, area.getMaxY() + (major ? 4 : 2)),
          Color.BLACK,
          0.8);
      double half = Typeface.width(tick.label(), SMALL) / 2;
      if (major && x - half > free) {
        surface.text(tick.label(), x, area.getMaxY() + 18, SMALL, 0.5, false);
        free = x + half + 5;
      }
    }
    for (FittedAxis.Tick tick : vertical.ticks()) {
      double y = sideTick(tick, area.getX(), -1);
      if (grid && !tick.label().isEmpty()) {
        surface.stroke(new Line2D.Double(area.getX(), y, area.getMaxX(), y), GRID, 0.7);
      }
    }
    surface.text(
        fitted(chart.x().label(), LABEL, area.getWidth() + 30),
        area.getCenterX(),
        area.getMaxY() + 37,
        LABEL,
        0.5,
        false);
  }

  /** Draws a tick to the left (-1) or right (1) of an upright edge, and gives its height. */
  private double sideTick(FittedAxis.Tick tick, double edge, int side) {
    double y = area.getMaxY() - tick.fraction() * area.getHeight();
    surface.stroke(
        new Line2D.Double(edge, y, edge + side * (tick.label().isEmpty() ? 2 : 4), y),
        Color.BLACK,
        0.8);
    if (!tick.label().isEmpty()) {
      surface.text(tick.label(), edge + 7 * side, y + 4, SMALL, side < 0 ? 1 : 0, false);
    }
    return y;
  }

  private void paintMap(HeatMap map, FittedAxis colours) {
    // The outer cells are centred on the axes' ends.
    double width = area.getWidth() / Math.max(1, map.values()[0].length - 1);
    double height = area.getHeight() / Math.max(1, map.values().length - 1);
    surface.clipped(
        area,
        () ->
            surface.image(
                map.image(colours),
                new Rectangle2D.Double(
                    area.getX() - width / 2,
                    area.getY() - height / 2,
                    area.getWidth() + width,
                    area.getHeight() + height)));
    BufferedImage ramp = new BufferedImage(1, 256, BufferedImage.TYPE_INT_ARGB);
    for (int i = 0; i < 256; i++) {
      ramp.setRGB(0, i, HeatMap.colour(1 - i / 255.0));
    }
    Rectangle2D bar =
        new Rectangle2D.Double(area.getMaxX() + 12, area.getY(), 12, area.getHeight());
    surface.image(ramp, bar);
    surface.stroke(bar, Color.BLACK, 0.8);
    colours.ticks().forEach(tick -> sideTick(tick, bar.getMaxX(), 1));
    surface.text(
        map.scale().label(),
        bar.getMaxX() + 25 + widest(colours),
        area.getCenterY(),
        LABEL,
        0.5,
        true);
  }

  private void paintSeries(int index) {
    Series series = chart.series().get(index);
    Pen pen = chart.pen(index);
    int count = series.x().length;
    Path2D line = new Path2D.Double();
    for (int i = 0; i < count; i++) {
      if (shows(series, i) && shows(series, i - 1)) {
        line.lineTo(x(series.x()[i]), y(series.y()[i]));
      } else if (shows(series, i)) {
        line.moveTo(x(series.x()[i]), y(series.y()[i]));
      }
    }
    if (series.kind() != Series.Kind.POINTS) {
      pen.line(surface, line);
    }
    int stride = (count + MAX_MARKERS - 1) / MAX_MARKERS;
    for (int i = 0; i < count; i++) {
      if (!shows(series, i)) {
        continue;
      }
      if (i < series.low().length) {
        pen.errorBar(surface, x(series.x()[i]), y(series.low()[i]), y(series.high()[i]));
      }
      boolean alone = !shows(series, i - 1) && !shows(series, i + 1);
      if (alone
          || series.kind() == Series.Kind.POINTS
          || (series.kind() == Series.Kind.MARKED_LINE && i % stride == 0)) {
        marker(pen, x(series.x()[i]), y(series.y()[i]));
      }
    }
  }

  private void marker(Pen pen, double x, double y) {
    if (chart.map() == null) {
      pen.marker(surface, x, y);
    } else {
      pen.markerOnMap(surface, x, y);
    }
  }

  private boolean shows(Series series, int i) {
    return i >= 0
        && i < series.x().length
        && chart.x().shows(series.x()[i])
        && chart.y().shows(series.y()[i]);
  }

  private double x(double value) {
    return area.getX() + clamped(horizontal.fraction(value)) * area.getWidth();
  }

  private double y(double value) {
    return area.getMaxY() - clamped(vertical.fraction(value)) * area.getHeight();
  }

  /**
   * Clamps a position that lies far off the page, since dashing a line to it would take for ever.
   */
  private static double clamped(double fraction) {
    return Double.isNaN(fraction) ? -20 : Math.max(-20, Math.min(20, fraction));
  }

  private static double widest(FittedAxis axis) {
    return axis.ticks().stream()
        .mapToDouble(tick -> Typeface.width(tick.label(), SMALL))
        .max()
        .orElse(0);
  }

  private static String fitted(String text, double size, double room) {
    String shown = text;
    for (int end = Math.min(text.length(), 120);
        end > 0 && Typeface.width(shown, size) > room;
        end--) {
      shown = text.substring(0, end) + "…";
    }
    return shown;
  }
}
