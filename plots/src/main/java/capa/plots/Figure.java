package capa.plots;

import java.awt.geom.Rectangle2D;
import java.util.List;

/** Charts in a grid, row after row. */
public record Figure(int columns, List<Chart> charts) {
  public static Figure of(Chart chart) {
    return new Figure(1, List.of(chart));
  }

  /** UTF-8, with its text kept as text. */
  public byte[] svg() {
    SvgSurface surface = new SvgSurface(width(), height());
    draw(surface);
    return surface.finish();
  }

  public byte[] png() {
    PngSurface surface = new PngSurface(width(), height());
    draw(surface);
    return surface.finish();
  }

  private void draw(Surface surface) {
    for (int i = 0; i < charts.size(); i++) {
      int row = i / columns;
      new ChartPainter(surface, charts.get(i))
          .paint(
              new Rectangle2D.Double(
                  i % columns * cellWidth(), row * cellHeight(), cellWidth(), cellHeight()));
    }
  }

  private int cellWidth() {
    return columns == 1 ? 560 : columns == 2 ? 460 : 360;
  }

  private int cellHeight() {
    return columns == 1 ? 400 : columns == 2 ? 370 : 290;
  }

  private int width() {
    return columns * cellWidth();
  }

  private int height() {
    return (charts.size() + columns - 1) / columns * cellHeight();
  }
}
