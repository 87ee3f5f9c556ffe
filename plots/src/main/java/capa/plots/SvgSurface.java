package capa.plots;

import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes SVG elements. */
final class SvgSurface implements Surface {
  private final StringBuilder svg = new StringBuilder();
  private int clips;

  SvgSurface(int width, int height) {
    svg.append("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    element(
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' width='%s' height='%s' viewBox='0 0 %s %s'"
            + " font-family='Liberation Sans, Arial, Helvetica, sans-serif' stroke-linejoin='round'>",
        width, height, width, height);
    fill(new Rectangle2D.Double(0, 0, width, height), Color.WHITE);
  }

  byte[] finish() {
    return svg.append("</svg>\n").toString().getBytes(StandardCharsets.UTF_8);
  }

  @Override
  public void stroke(Shape shape, Color colour, double width, float... dashes) {
    String pattern =
        IntStream.range(0, dashes.length)
            .mapToObj(i -> number(dashes[i]))
            .collect(Collectors.joining(" "));
    element(
        "<path d='%s' fill='none' stroke='%s' stroke-width='%s' stroke-dasharray='%s'/>",
        path(shape), hex(colour), width, pattern.isEmpty() ? "none" : pattern);
  }

  @Override
  public void fill(Shape shape, Color colour) {
    element("<path d='%s' fill='%s'/>", path(shape), hex(colour));
  }

  @Override
  public void text(String text, double x, double y, double size, double anchor, boolean upwards) {
    StringBuilder spans = new StringBuilder();
    double height = 0;
    for (Typeface.Run run : Typeface.runs(text)) {
      double next = run.raised() ? -Typeface.RAISED_BY * size : 0;
      String escaped = run.text().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
      spans.append(
          next == height
              ? escaped
              : "<tspan dy=\""
                  + number(next - height)
                  + "\" font-size=\""
                  + number(run.raised() ? Typeface.RAISED_SIZE * size : size)
                  + "\">"
                  + escaped
                  + "</tspan>");
      height = next;
    }
    element(
        "<text transform='translate(%s %s)%s' font-size='%s' text-anchor='%s'>%s</text>",
        x,
        y,
        upwards ? " rotate(-90)" : "",
        size,
        anchor == 0 ? "start" : anchor == 1 ? "end" : "middle",
        spans);
  }

  @Override
  public void image(BufferedImage image, Rectangle2D place) {
    element(
        "<image x='%s' y='%s' width='%s' height='%s' preserveAspectRatio='none' image-rendering='optimizeSpeed'"
            + " style='image-rendering:pixelated' xlink:href='data:image/png;base64,%s'/>",
        place.getX(),
        place.getY(),
        place.getWidth(),
        place.getHeight(),
        Base64.getEncoder().encodeToString(PngSurface.encode(image)));
  }

  @Override
  public void clipped(Rectangle2D area, Runnable drawing) {
    clips++;
    element(
        "<clipPath id='clip%s'><path d='%s'/></clipPath><g clip-path='url(#clip%s)'>",
        clips, path(area), clips);
    drawing.run();
    element("</g>");
  }

  private void element(String template, Object... values) {
    Object[] texts =
        Arrays.stream(values)
            .map(value -> value instanceof Double length ? number(length) : value)
            .toArray();
    svg.append(template.replace('\'', '"').formatted(texts)).append('\n');
  }

  private static String path(Shape shape) {
    StringBuilder path = new StringBuilder();
    double[] points = new double[6];
    for (PathIterator steps = shape.getPathIterator(null); !steps.isDone(); steps.next()) {
      int kind = steps.currentSegment(points);
      path.append("MLQCZ".charAt(kind));
      int count = kind == PathIterator.SEG_CLOSE ? 0 : 2 * Math.max(1, kind);
      for (int i = 0; i < count; i++) {
        path.append(i == 0 ? "" : " ").append(number(points[i]));
      }
    }
    return path.toString();
  }

  private static String number(double value) {
    return Double.toString(Math.round(100 * value) / 100.0);
  }

  private static String hex(Color colour) {
    return "#" + Integer.toHexString(colour.getRGB()).substring(2);
  }
}
