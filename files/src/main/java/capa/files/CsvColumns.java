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
 * What the columns of a table with a row for each sample hold.
 *
 * @param keys the columns that say where a sample belongs
 * @param value the sample's two columns; both are the same one if it holds complex text
 */
record CsvColumns(Map<EchoAxis, Integer> keys, Pair value) {

  /** As the header names them; null if it does not, or if a row holds several samples. */
  static @Nullable CsvColumns named(
      List<Label> header, CsvReader.Row first, @Nullable String wanted) {
    List<Pair> pairs = Pair.find(header);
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
      pairs = IntStream.of(texts).mapToObj(i -> Pair.of(header, i, i)).toList();
    } else if (pairs.isEmpty()) {
      return null;
    }
    if (pairs.isEmpty()) {
      throw unnamedValue(header);
    }
    return new CsvColumns(
        placed || keys.containsKey(EchoAxis.X) ? keys : Map.of(), chosen(pairs, wanted));
  }

  /** A narrow table is taken as [[snapshot,] x, y,] and then the value; null for a wide one. */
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
    return new CsvColumns(keys, Pair.unnamed(count, width - 1));
  }

  static RejectedException unnamedValue(List<Label> header) {
    return FileFault.of(
        "wrong-shape",
        "the header needs the columns x, y, re and im, or a magnitude and a phase, but has "
            + FileFault.quoted(header.stream().map(Label::text).collect(Collectors.joining(", "))));
  }

  private static Pair chosen(List<Pair> pairs, @Nullable String wanted) {
    String stem = wanted == null ? "echo" : Label.of(wanted).name();
    List<Pair> matches = pairs.stream().filter(pair -> pair.stem().equals(stem)).toList();
    if (matches.size() == 1 || (wanted == null && pairs.size() == 1)) {
      return (matches.isEmpty() ? pairs : matches).get(0);
    }
    throw FileFault.of(
        "which-variable",
        "choose one of the table's values with --variable; it has "
            + pairs.stream()
                .limit(20)
                .map(pair -> FileFault.quoted(pair.stem()))
                .collect(Collectors.joining(", ")));
  }

  /** The name i is a row's index, unless it goes with q. */
  private static Map<EchoAxis, Integer> keys(List<Label> header, boolean quadrature) {
    Map<EchoAxis, Integer> keys = new EnumMap<>(EchoAxis.class);
    find(keys, EchoAxis.X, header, label -> Companion.X.rank(label) >= 0);
    find(keys, EchoAxis.X, header, oneOf("ix", "xindex", "row", quadrature ? "x" : "i"));
    find(keys, EchoAxis.Y, header, label -> Companion.Y.rank(label) >= 0);
    find(keys, EchoAxis.Y, header, oneOf("iy", "yindex", "column", "col", "j"));
    find(keys, EchoAxis.SNAPSHOT, header, oneOf("snapshot", "snap", "l"));
    find(keys, EchoAxis.ELEMENT, header, oneOf("element", "antenna", "channel"));
    find(keys, EchoAxis.FREQUENCY, header, label -> Companion.FREQUENCIES.rank(label) >= 0);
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
