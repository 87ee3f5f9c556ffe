package capa.files;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes and splits the lines of a CSV file. */
public final class CsvLine {
  private CsvLine() {}

  /**
   * One line with its ending. Numbers read back exactly, null and NaN are empty, and text that a
   * spreadsheet would take for a formula gets a leading apostrophe. Line breaks in text become
   * spaces, so that a row is always one line.
   */
  public static String of(List<? extends @Nullable Object> cells) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < cells.size(); i++) {
      Object cell = cells.get(i);
      line.append(i == 0 ? "" : ",");
      if (cell instanceof Number number) {
        line.append(Double.isNaN(number.doubleValue()) ? "" : number.toString());
      } else if (cell != null) {
        line.append(text(cell.toString()));
      }
    }
    return line.append('\n').toString();
  }

  /** A line's cells, without their quotes and outer spaces. */
  static List<String> split(String whole, char separator) {
    String line =
        separator == ' ' ? whole.replaceAll(" ([-+]) ++", "$1").replace('\t', ' ') : whole;
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    for (int i = 0; i <= line.length(); i++) {
      if (i == line.length() || (line.charAt(i) == separator && !quoted)) {
        if (separator != ' ' || cell.length() > 0) {
          cells.add(cell.toString().replace((char) 0xA0, ' ').strip());
        }
        cell.setLength(0);
      } else if (line.charAt(i) != '"') {
        cell.append(line.charAt(i));
      } else if (quoted && line.startsWith("\"", i + 1)) {
        cell.append(line.charAt(++i));
      } else {
        quoted = !quoted;
      }
    }
    return cells;
  }

  private static String text(String cell) {
    String text = cell.replaceAll("\\p{Cntrl}", " ");
    if (!text.isBlank() && "=+-@".indexOf(text.stripLeading().charAt(0)) >= 0) {
      text = "'" + text;
    }
    return text.contains(",") || text.contains("\"") || text.contains(";")
        ? '"' + text.replace("\"", "\"\"") + '"'
        : text;
  }
}
