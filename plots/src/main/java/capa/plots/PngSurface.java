package capa.plots;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Draws pixels, finely enough for print. */
final class PngSurface implements Surface {
  private static final double MAX_PIXELS_PER_UNIT = 2.5;
  private static final double MAX_PIXELS = 5e6;

  private final BufferedImage image;
  private final Graphics2D graphics;

  PngSurface(int width, int height) {
    // A stale DISPLAY must not stop a plot.
    System.getProperties().putIfAbsent("java.awt.headless", "true");
    double scale = Math.min(MAX_PIXELS_PER_UNIT, Math.sqrt(MAX_PIXELS / width / height));
    image =
        new BufferedImage(
            (int) (scale * width), (int) (scale * height), BufferedImage.TYPE_INT_RGB);
    graphics = image.createGraphics();
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, image.getWidth(), image.getHeight());
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    graphics.scale(scale, scale);
  }

  static byte[] encode(BufferedImage picture) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(picture, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  byte[] finish() {
    graphics.dispose();
    return encode(image);
  }

  @Override
  public void stroke(Shape shape, Color colour, double width, float... dashes) {
    graphics.setColor(colour);
    graphics.setStroke(
        new BasicStroke(
            (float) width,
            BasicStroke.CAP_BUTT,
            BasicStroke.JOIN_ROUND,
            1,
            dashes.length == 0 ? null : dashes,
            0));
    graphics.draw(shape);
  }

  @Override
  public void fill(Shape shape, Color colour) {
    graphics.setColor(colour);
    graphics.fill(shape);
  }

  @Override
  public void text(String text, double x, double y, double size, double anchor, boolean upwards) {
    AffineTransform place = AffineTransform.getTranslateInstance(x, y);
    place.quadrantRotate(upwards ? -1 : 0);
    place.translate(-anchor * Typeface.width(text, size), 0);
    fill(place.createTransformedShape(Typeface.outline(text, size)), Color.BLACK);
  }

  @Override
  public void image(BufferedImage picture, Rectangle2D place) {
    graphics.drawImage(
        picture,
        new AffineTransform(
            place.getWidth() / picture.getWidth(),
            0,
            0,
            place.getHeight() / picture.getHeight(),
            place.getX(),
            place.getY()),
        null);
  }

  @Override
  public void clipped(Rectangle2D area, Runnable drawing) {
    graphics.setClip(area);
    drawing.run();
    graphics.setClip(null);
  }
}
