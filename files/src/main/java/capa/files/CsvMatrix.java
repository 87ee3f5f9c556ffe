package capa.files;

import capa.scenario.Notice;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table with a row for each x, and a column, or two, for each y. */
record CsvMatrix(CsvRows rows, ReadOptions options, List<Notice> warnings) {
  private static final Pattern NUMBERED = Pattern.compile("[A-Za-z_ ]+(\\d{1,6})\\D*");

  /**
   * Reads the remaining rows.
   *
   * @param labelled whether the first column names the rows
   * @param numericHeader a header row of numbers, or null
   */
  StoredEcho read(List<Label> header, boolean labelled, CsvReader.@Nullable Row numericHeader)
      throws IOException {
    CsvReader.Row typical = rows.typical();
    int width = rows.width(header);
    List<ComplexPair> pairs = inNumberedOrder(pairs(header, labelled ? 1 : 0), header);
    List<String> labels = new ArrayList<>();
    for (CsvReader.Row row = rows.next(); row != null; row = rows.next()) {
      if (row.cells().size() > width || row.width() < width) {
        throw row.fault(
            "wrong-shape",
            "has "
                + row.cells().size()
                + " columns, but line "
                + typical.line()
                + " has "
                + width
                + "; is the file cut short?");
      }
      for (ComplexPair pair : pairs) {
        rows.add(row, pair);
      }
      if (labelled) {
        labels.add(row.cell(0));
      }
    }
    NumericArray array =
        rows.array(pairs.get(0), warnings, rows.count() / pairs.size(), pairs.size());
    if (pairs.get(0).isText()
        && IntStream.range(0, array.shape()[0]).allMatch(i -> array.im()[i * pairs.size()] == 0)
        && IntStream.range(0, array.shape()[0]).anyMatch(i -> array.re()[i * pairs.size()] != 0)) {
      throw typical.fault(
          "wrong-shape",
          "column "
              + (labelled ? 2 : 1)
              + " holds only real numbers; if they label the rows, remove it or head it x");
    }
    List<EchoAxis> order = options.complexOrder();
    if (order.isEmpty() && labelled && header.get(0).name().startsWith("y")) {
      order = List.of(EchoAxis.Y, EchoAxis.X);
    }
    List<EchoAxis> sides = order.size() == 2 ? order : List.of(EchoAxis.X, EchoAxis.Y);
    Map<EchoAxis, StoredEcho.Coordinates> coordinates = new EnumMap<>(EchoAxis.class);
    String unit =
        labelled && !header.get(0).unit().isEmpty() ? " (" + header.get(0).unit() + ")" : "";
    addPositions(coordinates, sides.get(0), unit, labels);
    if (numericHeader != null && labelled && pairs.size() == width - 1) {
      addPositions(coordinates, sides.get(1), unit, numericHeader.cells().subList(1, width));
    }
    return new StoredEcho(array, coordinates, order);
  }

  /**
   * Adds the row or column labels as coordinates, unless they are text or merely count from 0 or 1.
   */
  private static void addPositions(
      Map<EchoAxis, StoredEcho.Coordinates> coordinates,
      EchoAxis axis,
      String unit,
      List<String> cells) {
    NumberText numbers = new NumberText();
    if (!cells.isEmpty() && cells.stream().allMatch(NumberText::isReal)) {
      double[] values = cells.stream().mapToDouble(numbers::real).toArray();
      if (!unit.isEmpty()
          || !IntStream.range(0, values.length)
              .allMatch(i -> values[i] == i || values[i] == i + 1)) {
        coordinates.put(
            axis, new StoredEcho.Coordinates(Label.of(axis + unit), NumericArray.vector(values)));
      }
    }
  }

  /** Columns headed y2, y0, y1 are put in the order of their numbers. */
  private static List<ComplexPair> inNumberedOrder(List<ComplexPair> pairs, List<Label> header) {
    TreeMap<Integer, ComplexPair> numbered = new TreeMap<>();
    for (ComplexPair pair : pairs) {
      Matcher heading =
          NUMBERED.matcher(pair.first() < header.size() ? header.get(pair.first()).text() : "");
      if (heading.matches()) {
        numbered.put(Integer.valueOf(heading.group(1)), pair);
      }
    }
    boolean counts =
        numbered.size() == pairs.size()
            && numbered.lastKey() - numbered.firstKey() == pairs.size() - 1;
    return counts ? List.copyOf(numbered.values()) : pairs;
  }

  private List<ComplexPair> pairs(List<Label> header, int skipped) {
    CsvReader.Row typical = rows.typical();
    int width = rows.width(header);
    if (typical.cells().stream().anyMatch(NumberText::isImaginary)) {
      return IntStream.range(skipped, width).mapToObj(i -> ComplexPair.unnamed(i, i)).toList();
    }
    List<ComplexPair> named = ComplexPair.find(header);
    long parts =
        header.stream().skip(skipped).filter(label -> label.part() != Label.Part.NONE).count();
    if (!named.isEmpty() && parts % named.size() != 0) {
      throw FileErrors.of(
          "wrong-shape",
          "the header has "
              + parts
              + " columns of parts, but only "
              + named.size()
              + " pairs; is one missing?");
    }
    if (!named.isEmpty()
        && named.stream()
                .map(pair -> List.of(pair.firstLabel().part(), pair.secondLabel().unit()))
                .distinct()
                .count()
            == 1) {
      return named;
    }
    if (header.size() == width && parts > 0) {
      throw CsvColumns.unnamedValue(header);
    }
    if ((width - skipped) % 2 != 0) {
      throw typical.fault("wrong-type", "the table " + Variables.NOT_COMPLEX);
    }
    warnings.add(
        new Notice(
            "assumed-layout",
            "echo",
            "the table has only real numbers, so its columns were read as re, im, re, im, ...; name them re0, im0, re1, ... or mag0, phase0, ... to be sure"));
    return IntStream.range(0, (width - skipped) / 2)
        .mapToObj(i -> ComplexPair.unnamed(skipped + 2 * i, skipped + 2 * i + 1))
        .toList();
  }
}
