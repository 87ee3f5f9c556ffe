package capa.files;

import capa.scenario.Notice;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table with a row for each x, and a column, or two, for each y. */
record CsvMatrix(CsvRows rows, ReadOptions options, List<Notice> warnings) {
  /**
   * Reads the remaining rows.
   *
   * @param labelled whether the first column names the rows
   * @param across a header of numbers
   */
  Samples read(List<Label> header, boolean labelled, CsvReader.@Nullable Row across)
      throws IOException {
    CsvReader.Row typical = rows.typical();
    int width = typical.cells().size();
    List<Pair> pairs = pairs(typical, header, labelled ? 1 : 0);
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
      for (Pair pair : pairs) {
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
    Map<EchoAxis, Samples.Coordinates> coordinates = new EnumMap<>(EchoAxis.class);
    String unit =
        labelled && !header.get(0).unit().isEmpty() ? " (" + header.get(0).unit() + ")" : "";
    addPositions(coordinates, sides.get(0), unit, labels);
    if (across != null && labelled && pairs.size() == width - 1) {
      addPositions(coordinates, sides.get(1), unit, across.cells().subList(1, width));
    }
    return new Samples(array, coordinates, order);
  }

  /** Labels that are text or that count say nothing of positions. */
  private static void addPositions(
      Map<EchoAxis, Samples.Coordinates> coordinates,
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
            axis, new Samples.Coordinates(Label.of(axis + unit), NumericArray.vector(values)));
      }
    }
  }

  private List<Pair> pairs(CsvReader.Row typical, List<Label> header, int skipped) {
    int width = typical.cells().size();
    if (typical.cells().stream().anyMatch(NumberText::isImaginary)) {
      return IntStream.range(skipped, width).mapToObj(i -> Pair.unnamed(i, i)).toList();
    }
    List<Pair> named = Pair.find(header);
    if (!named.isEmpty()
        && named.stream()
                .map(pair -> List.of(pair.firstLabel().part(), pair.secondLabel().unit()))
                .distinct()
                .count()
            == 1) {
      return named;
    }
    if (header.size() == width
        && header.stream().skip(skipped).anyMatch(label -> label.part() != Label.Part.NONE)) {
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
        .mapToObj(i -> Pair.unnamed(skipped + 2 * i, skipped + 2 * i + 1))
        .toList();
  }
}
