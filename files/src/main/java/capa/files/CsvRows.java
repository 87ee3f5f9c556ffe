package capa.files;

import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scene.Complex;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of an echo's table, and the samples taken from them so far. */
final class CsvRows {
  /**
   * This many rows are read ahead to detect a table's width and kind, since the first may have
   * missing cells.
   */
  private static final int ROWS_AHEAD = 8;

  private final CsvReader csv;
  private final Deque<CsvReader.Row> ahead = new ArrayDeque<>();
  private final DoubleStream.Builder firsts = DoubleStream.builder();
  private final DoubleStream.Builder seconds = DoubleStream.builder();
  private int count;

  CsvRows(CsvReader csv) throws IOException {
    this.csv = csv;
    for (CsvReader.Row row = csv.next();
        row != null;
        row = ahead.size() < ROWS_AHEAD ? csv.next() : null) {
      ahead.add(row);
    }
    if (ahead.isEmpty()) {
      throw FileErrors.of("wrong-shape", "the file holds no rows of numbers");
    }
  }

  /**
   * Removes and returns the first row if it numbers the columns or gives their positions, and
   * returns null otherwise.
   */
  CsvReader.@Nullable Row numericHeader() {
    return ahead.size() > 1 && headsTheColumns(ahead.element()) ? ahead.remove() : null;
  }

  /** The widest of the first rows, and of those the one with the most numbers. */
  CsvReader.Row typical() {
    return Collections.max(
        ahead,
        Comparator.comparingInt((CsvReader.Row row) -> row.cells().size())
            .thenComparingLong(
                row -> row.cells().stream().filter(cell -> !NumberText.isMissing(cell)).count()));
  }

  /** The number of columns. It allows for last columns that are empty in all of the first rows. */
  int width(List<Label> header) {
    CsvReader.Row row = typical();
    return Math.max(row.cells().size(), row.width() >= header.size() ? header.size() : 0);
  }

  private boolean headsTheColumns(CsvReader.Row row) {
    List<String> cells = row.cells().subList(row.cell(0).isEmpty() ? 1 : 0, row.cells().size());
    int start = cells.get(0).equals("1") ? 1 : 0;
    boolean counts =
        IntStream.range(0, cells.size())
                .allMatch(i -> cells.get(i).equals(Integer.toString(start + i)))
            && (cells.size() > 1 || start == 0)
            && (csv.header().size() < 2 || row.cells().size() > 5);
    return counts
        || (Label.of(row.cell(0)).name().matches("|x|y|xy|yx")
            && row.cells().stream()
                .skip(1)
                .noneMatch(c -> NumberText.isImaginary(c) || NumberText.isMissing(c))
            && ahead.getLast().cells().stream().filter(NumberText::isImaginary).count() > 1);
  }

  CsvReader.@Nullable Row next() throws IOException {
    return ahead.isEmpty() ? csv.next() : ahead.remove();
  }

  int count() {
    return count;
  }

  void add(CsvReader.Row row, ComplexPair columns) {
    if (++count > Limits.ECHO_SAMPLES) {
      throw row.fault(
          "too-large", "the file has more than the limit of " + Limits.ECHO_SAMPLES + " samples");
    }
    boolean text = columns.isText();
    Complex first = csv.sample(row, columns.first(), !text);
    firsts.add(first.re());
    seconds.add(text ? first.im() : csv.sample(row, columns.second(), true).re());
  }

  NumericArray array(ComplexPair kind, List<Notice> warnings, int... shape) {
    NumericArray array =
        new NumericArray(shape, firsts.build().toArray(), seconds.build().toArray());
    return kind.isText() ? array : kind.resolve(array, warnings);
  }
}
