package capa.files;

import capa.scenario.Notice;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads an echo from a table that has either one row for each sample or the form of a {@link
 * CsvMatrix}.
 */
final class CsvEcho {
  private final CsvReader csv;
  private final CsvRows rows;
  private final ReadOptions options;
  private final List<Notice> warnings;

  CsvEcho(CsvReader csv, ReadOptions options, List<Notice> warnings) throws IOException {
    this.csv = csv;
    this.options = options;
    this.warnings = warnings;
    rows = new CsvRows(csv);
  }

  StoredEcho read() throws IOException {
    List<Label> header = csv.labels();
    CsvReader.Row numericHeader = rows.numericHeader();
    CsvReader.Row typical = rows.typical();
    int width = typical.cells().size();
    if (numericHeader != null) {
      header = numericHeader.cells().stream().map(Label::of).toList();
    } else if (header.size() == width - 1 && !ComplexPair.find(header).isEmpty()) {
      // R writes no heading over its rows' names.
      header = Stream.concat(Stream.of(Label.of("")), header.stream()).toList();
    }
    CsvColumns columns = CsvColumns.named(header, typical, options.variable());
    boolean labelled =
        header.size() > 1
            && header.size() == rows.width(header)
            && header.get(0).name().matches("|x|y|xy|yx|i|ix|row|index|unnamed0");
    if (columns == null
        && numericHeader == null
        && !labelled
        && ComplexPair.find(header).isEmpty()) {
      columns = CsvColumns.unnamed(header, typical);
    }
    if (columns == null && options.variable() != null) {
      throw FileErrors.of("which-variable", "this table has no variables to choose from");
    }
    return columns == null
        ? new CsvMatrix(rows, options, warnings).read(header, labelled, numericHeader)
        : samples(columns, header, Math.max(width, header.size()));
  }

  private StoredEcho samples(CsvColumns columns, List<Label> header, int width) throws IOException {
    IntStream.Builder lines = IntStream.builder();
    Map<EchoAxis, DoubleStream.Builder> keys = new EnumMap<>(EchoAxis.class);
    for (CsvReader.Row row = rows.next(); row != null; row = rows.next()) {
      if (row.cells().size() > width) {
        throw row.fault(
            "wrong-shape", "has " + row.cells().size() + " columns, but the table has " + width);
      }
      rows.add(row, columns.value());
      lines.add(row.line());
      for (Map.Entry<EchoAxis, Integer> key : columns.keys().entrySet()) {
        keys.computeIfAbsent(key.getKey(), axis -> DoubleStream.builder())
            .add(csv.number(row, key.getValue()));
      }
    }
    Map<EchoAxis, StoredEcho.Coordinates> coordinates = new EnumMap<>(EchoAxis.class);
    boolean named = !columns.value().firstLabel().text().isEmpty();
    keys.forEach(
        (axis, values) -> {
          Label label =
              named ? header.get(columns.keys().getOrDefault(axis, 0)) : Label.of(axis.toString());
          coordinates.put(
              axis,
              new StoredEcho.Coordinates(label, NumericArray.vector(values.build().toArray())));
        });
    NumericArray flat = rows.array(columns.value(), warnings, rows.count());
    if (!named && !columns.value().isText()) {
      ComplexPair.checkUnnamed(flat, warnings);
    }
    int[] line = lines.build().toArray();
    return new StoredEcho(flat, coordinates, options.complexOrder(), n -> "line " + line[n]);
  }
}
