package capa.files;

import capa.scenario.RejectedException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The roles of the columns in a table that has one row for each sample.
 *
 * @param keys the columns that say where a sample belongs
 * @param value the sample's two columns; both are the same one if it holds complex text
 */
record CsvColumns(Map<EchoAxis, Integer> keys, ComplexPair value) {

  /**
   * The columns as the header names them. The result is null if it does not name them, or if a row
   * holds several samples.
   */
  static @Nullable CsvColumns named(
      List<Label> header, CsvReader.Row first, @Nullable String wanted) {
    List<ComplexPair> pairs = ComplexPair.find(header);
    Map<EchoAxis, Integer> keys =
        keys(header, pairs.stream().anyMatch(p -> p.firstLabel().part() == Label.Part.I));
    boolean placed =
        keys.containsKey(EchoAxis.ELEMENT)
            || keys.keySet().containsAll(List.of(EchoAxis.X, EchoAxis.Y));
    boolean parameters = pairs.stream().allMatch(pair -> pair.stem().matches("s\\d\\d"));
    if (pairs.size() > 1 && !placed && !parameters) {
      return null;
    }
    Predicate<Label> value = oneOf("value", "echo");
    int[] texts =
        IntStream.range(0, header.size())
            .filter(i -> NumberText.isComplex(first.cell(i)) || value.test(header.get(i)))
            .toArray();
    if (pairs.isEmpty() && (placed || (keys.containsKey(EchoAxis.X) && texts.length == 1))) {
      pairs = IntStream.of(texts).mapToObj(i -> ComplexPair.of(header, i, i)).toList();
    } else if (pairs.isEmpty()) {
      return null;
    }
    if (pairs.isEmpty()) {
      throw unnamedValue(header);
    }
    return new CsvColumns(
        placed || keys.containsKey(EchoAxis.X) ? keys : Map.of(), chosen(pairs, wanted));
  }

  /**
   * The columns of a narrow table with no names, taken as [[snapshot,] x, y,] and then the value.
   * The result is null for a wide table.
   */
  static @Nullable CsvColumns unnamed(List<Label> header, CsvReader.Row first) {
    int width = first.cells().size();
    long complex = first.cells().stream().filter(NumberText::isImaginary).count();
    int count = width - (complex == 0 ? 2 : 1);
    if (complex > 1 || (count != 0 && count != 2 && count != 3)) {
      return null;
    }
    if (header.size() == width && width > 1) {
      throw unnamedValue(header);
    }
    List<EchoAxis> axes = List.of(EchoAxis.SNAPSHOT, EchoAxis.X, EchoAxis.Y).subList(3 - count, 3);
    Map<EchoAxis, Integer> keys = new EnumMap<>(EchoAxis.class);
    axes.forEach(axis -> keys.put(axis, axes.indexOf(axis)));
    return new CsvColumns(keys, ComplexPair.unnamed(count, width - 1));
  }

  static RejectedException unnamedValue(List<Label> header) {
    return FileErrors.of(
        "wrong-shape",
        "the header needs the columns x, y, re and im, or a magnitude and a phase, but has "
            + FileErrors.quoted(
                header.stream().map(Label::text).collect(Collectors.joining(", "))));
  }

  private static ComplexPair chosen(List<ComplexPair> pairs, @Nullable String wanted) {
    String stem = wanted == null ? "echo" : Label.of(wanted).name();
    List<ComplexPair> matches = pairs.stream().filter(pair -> pair.stem().equals(stem)).toList();
    if (matches.size() == 1 || (wanted == null && pairs.size() == 1)) {
      return (matches.isEmpty() ? pairs : matches).get(0);
    }
    throw FileErrors.of(
        "which-variable",
        "choose one of the table's values with --variable; it has "
            + pairs.stream()
                .limit(20)
                .map(pair -> FileErrors.quoted(pair.stem()))
                .collect(Collectors.joining(", ")));
  }

  /**
   * Finds the coordinate columns. A column named i is a row index, unless a column q makes it the
   * in-phase part.
   */
  private static Map<EchoAxis, Integer> keys(List<Label> header, boolean quadrature) {
    Map<EchoAxis, Integer> keys = new EnumMap<>(EchoAxis.class);
    find(keys, EchoAxis.X, header, label -> AuxiliaryVariable.X.rank(label) >= 0);
    find(keys, EchoAxis.X, header, oneOf("ix", "xindex", "row", quadrature ? "x" : "i"));
    find(keys, EchoAxis.Y, header, label -> AuxiliaryVariable.Y.rank(label) >= 0);
    find(keys, EchoAxis.Y, header, oneOf("iy", "yindex", "column", "col", "j"));
    find(keys, EchoAxis.PULSE, header, oneOf("pulse"));
    find(keys, EchoAxis.SNAPSHOT, header, oneOf("snapshot", "snap", "l"));
    find(keys, EchoAxis.ELEMENT, header, oneOf("element", "antenna", "channel"));
    find(keys, EchoAxis.FREQUENCY, header, label -> AuxiliaryVariable.FREQUENCIES.rank(label) >= 0);
    return keys;
  }

  private static Predicate<Label> oneOf(String... names) {
    List<String> all = List.of(names);
    return label -> all.contains(label.name());
  }

  private static void find(
      Map<EchoAxis, Integer> keys, EchoAxis axis, List<Label> header, Predicate<Label> test) {
    IntStream.range(0, header.size())
        .filter(i -> test.test(header.get(i)))
        .findFirst()
        .ifPresent(i -> keys.putIfAbsent(axis, i));
  }
}
