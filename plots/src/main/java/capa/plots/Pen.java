package capa.plots;

import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;

/** The colour, dashes and marker of a chart's n-th series. */
record Pen(int index) {
  private static final int[] COLOURS = {
    0x000000, 0xd55e00, 0x0072b2, 0x009e73, 0xb0508a, 0x8a6d00, 0x777777
  };
  private static final float[][] DASHES = {
    {}, {7, 3}, {1.6f, 2.4f}, {8, 2.5f, 1.6f, 2.5f}, {3.5f, 3.5f}, {13, 3}
  };
  private static final double RADIUS = 3.6;

  void line(Surface surface, Shape shape) {
    surface.stroke(shape, colour(), 1.6, DASHES[index % DASHES.length]);
  }

  void errorBar(Surface surface, double x, double from, double to) {
    Path2D bar = new Path2D.Double(new Line2D.Double(x, from, x, to));
    bar.append(new Line2D.Double(x - RADIUS, from, x + RADIUS, from), false);
    bar.append(new Line2D.Double(x - RADIUS, to, x + RADIUS, to), false);
    surface.stroke(bar, colour(), 1);
  }

  void marker(Surface surface, double x, double y) {
    Shape shape = markerShape(x, y, RADIUS);
    surface.fill(shape, index % 2 == 0 ? colour() : Color.WHITE);
    surface.stroke(shape, colour(), 1.2);
  }

  /**
   * Draws an open marker, so that the map shows through. It is black and white, so that it is
   * visible on any colour.
   */
  void markerOnMap(Surface surface, double x, double y) {
    Shape shape = markerShape(x, y, 2 * RADIUS);
    surface.stroke(shape, Color.BLACK, 2.8);
    surface.stroke(shape, Color.WHITE, 1.3);
  }

  private Color colour() {
    return new Color(COLOURS[index % COLOURS.length]);
  }

  private Shape markerShape(double x, double y, double radius) {
    return switch (index % 5) {
      case 0 -> new Ellipse2D.Double(x - radius, y - radius, 2 * radius, 2 * radius);
      case 1 -> polygon(x, y, 1.25 * radius, 4, Math.PI / 4);
      case 2 -> polygon(x, y, 1.25 * radius, 3, -Math.PI / 2);
      case 3 -> polygon(x, y, 1.25 * radius, 4, 0);
      default -> polygon(x, y, 1.25 * radius, 3, Math.PI / 2);
    };
  }

  private static Shape polygon(double x, double y, double radius, int corners, double start) {
    Path2D polygon = new Path2D.Double();
    polygon.moveTo(x + radius * Math.cos(start), y + radius * Math.sin(start));
    for (int i = 1; i < corners; i++) {
      double angle = start + 2 * Math.PI * i / corners;
      polygon.lineTo(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
    }
    polygon.closePath();
    return polygon;
  }
}
