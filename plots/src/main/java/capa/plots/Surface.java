package capa.plots;

import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;

/** Something to draw on, with y downwards. */
interface Surface {
  /** The dashes are lengths on and off in turn; none for a solid line. */
  void stroke(Shape shape, Color colour, double width, float... dashes);

  void fill(Shape shape, Color colour);

  /**
   * Text on a baseline through (x, y).
   *
   * @param anchor the share of the text that lies before that point: 0, 0.5 or 1
   * @param upwards whether it reads from the bottom to the top
   */
  void text(String text, double x, double y, double size, double anchor, boolean upwards);

  void image(BufferedImage image, Rectangle2D place);

  /** Draws with everything outside the area cut off. */
  void clipped(Rectangle2D area, Runnable drawing);
}
