package capa.plots;

import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.fontbox.ttf.GlyphData;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Measures and outlines text in a bundled font that has Arial's widths. The JDK's own text drawing
 * fails on a machine without fonts.
 */
final class Typeface {
  static final double RAISED_SIZE = 0.72;
  static final double RAISED_BY = 0.38;

  private static final String PLAIN = "0123456789-";
  private static final String RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
  private static final TrueTypeFont FONT = load();

  /** A stretch of text that is all on the baseline or all raised. */
  record Run(String text, boolean raised) {}

  private Typeface() {}

  static String superscript(String digits) {
    StringBuilder raised = new StringBuilder();
    digits.chars().forEach(c -> raised.append(RAISED.charAt(PLAIN.indexOf(c))));
    return raised.toString();
  }

  /**
   * Fonts have few superscript glyphs, so these are set as small raised digits. Control characters
   * become spaces.
   */
  static List<Run> runs(String text) {
    List<Run> runs = new ArrayList<>();
    text.codePoints()
        .forEach(
            c -> {
              int digit = RAISED.indexOf(c);
              boolean unprintable =
                  Character.isISOControl(c)
                      || !Character.isDefined(c)
                      || Character.getType(c) == Character.SURROGATE;
              String glyph =
                  digit >= 0
                      ? PLAIN.substring(digit, digit + 1).replace('-', '−')
                      : unprintable ? " " : Character.toString(c);
              boolean continues =
                  !runs.isEmpty() && runs.get(runs.size() - 1).raised() == (digit >= 0);
              runs.add(
                  new Run(
                      continues ? runs.remove(runs.size() - 1).text() + glyph : glyph, digit >= 0));
            });
    return runs;
  }

  static double width(String text, double size) {
    return layOut(text, size, null);
  }

  /** The outline of text that starts at the origin, with y downwards. */
  static Shape outline(String text, double size) {
    Path2D outline = new Path2D.Double();
    layOut(text, size, outline);
    return outline;
  }

  private static synchronized double layOut(String text, double size, @Nullable Path2D outline) {
    double x = 0;
    try {
      for (Run run : runs(text)) {
        double scale = size * (run.raised() ? RAISED_SIZE : 1) / FONT.getUnitsPerEm();
        for (int c : run.text().codePoints().toArray()) {
          int id = FONT.getUnicodeCmapLookup().getGlyphId(c);
          GlyphData glyph = outline == null ? null : FONT.getGlyph().getGlyph(id);
          if (outline != null && glyph != null) {
            outline.append(
                glyph
                    .getPath()
                    .getPathIterator(
                        new AffineTransform(
                            scale, 0, 0, -scale, x, run.raised() ? -RAISED_BY * size : 0)),
                false);
          }
          x += scale * FONT.getAdvanceWidth(id);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return x;
  }

  private static TrueTypeFont load() {
    try (InputStream font =
        Typeface.class.getResourceAsStream(
            "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf")) {
      return new TTFParser().parse(new RandomAccessReadBuffer(font));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
