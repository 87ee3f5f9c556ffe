package capa.files;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the lines of a CSV file. */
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
