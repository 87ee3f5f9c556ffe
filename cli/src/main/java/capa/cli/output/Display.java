package capa.cli.output;

import capa.events.DesignReport;
import capa.events.Json;
import capa.events.Names;
import capa.events.Printable;
import capa.scenario.Notice;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Numbers and text for a person at a terminal. */
public final class Display {
  private static final String[] PREFIXES = {"f", "p", "n", "µ", "m", "", "k", "M", "G", "T"};
  private static final int NO_PREFIX = 5;

  private Display() {}

  /** Three digits and the prefix that suits them, such as "4.72 nm". */
  public static String measure(double value, String unit) {
    if (value == 0 || !Double.isFinite(value)) {
      return digits(value, 3) + " " + unit;
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(3));
    int thousands = Math.floorDiv(rounded.precision() - rounded.scale() - 1, 3);
    int prefix = NO_PREFIX + thousands;
    if (prefix < 0 || prefix >= PREFIXES.length || (unit.equals("s") && thousands > 0)) {
      return digits(value, 3) + " " + unit;
    }
    return rounded.scaleByPowerOfTen(-3 * thousands).toPlainString()
        + " "
        + PREFIXES[prefix]
        + unit;
  }

  /** A power ratio to a tenth of a decibel. */
  static String decibels(double ratio, String unit) {
    return digits(Math.rint(100 * Math.log10(ratio)) / 10, 5) + " " + unit;
  }

  /** The currents for which a design's lower bound holds. */
  static String lowerBoundScope(DesignReport design) {
    return "the " + Names.of(design.basis()) + " basis";
  }

  static String dbm(double watts) {
    return decibels(1000 * watts, "dBm");
  }

  /** At most this many significant digits. */
  public static String digits(double value, int count) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(count)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent > -5 && exponent < 6
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** Escapes the characters in users' text that would move the cursor or reorder the line. */
  public static String text(String text) {
    return Printable.text(text);
  }

  public static String notice(Notice notice) {
    return Printable.notice(notice);
  }

  public static String json(Object tree) {
    return new String(Json.write(tree), StandardCharsets.UTF_8);
  }

  public static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Indented lines whose cells line up. */
  public static String columns(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    StringBuilder table = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        line.append("  ").append(row.get(i)).append(" ".repeat(widths[i] - row.get(i).length()));
      }
      table.append(line.toString().stripTrailing()).append('\n');
    }
    return table.toString();
  }
}
