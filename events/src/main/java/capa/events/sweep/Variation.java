package capa.events.sweep;

import capa.events.Json;
import capa.events.MalformedException;
import capa.events.Quantity;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The values that one field takes in a study.
 *
 * @param written the list's values or the range's ends as they were typed, with their units
 * @param values as the table shows them: numbers in SI units, degrees or wavelengths
 */
public record Variation(
    FieldPath field, List<Object> written, List<Object> values, Spacing spacing) {
  static final int MAX_POINTS = 1_000_000;

  private static final Pattern RANGE =
      Pattern.compile("([^,:]+?)\\.\\.([^,:]+)(?::(\\d{1,9})(:log)?)?");

  /** This many digits are enough for any use, and few enough that 0.1 + 0.2 is 0.3. */
  private static final MathContext DIGITS = new MathContext(14);

  public enum Spacing {
    LIST,
    LINEAR,
    LOG
  }

  /** Reads FIELD=A,B,C or FIELD=FROM..TO[:COUNT[:log]]. */
  public static Variation parse(String text) {
    int equals = text.indexOf('=');
    FieldPath field = new FieldPath((equals < 0 ? text : text.substring(0, equals)).strip());
    String values = equals < 0 ? "" : text.substring(equals + 1).strip();
    Matcher range = RANGE.matcher(values);
    if (range.matches()) {
      return range(field, range);
    }
    List<String> items = items(values);
    if (items.contains("")
        || items.stream().anyMatch(item -> item.matches("[^\\[{]*(:|\\.\\.).*"))) {
      throw rejection(
          field,
          "needs a list, as in "
              + field
              + "=1,2,5, or a range, as in "
              + field
              + "=1..5:9 or "
              + field
              + "=1..100:3:log");
    }
    List<Object> written = items.stream().map(Variation::value).toList();
    // Wavelengths and metres have no common scale.
    boolean mixed = written.stream().map(Quantity.WAVELENGTHS::isUnitOf).distinct().count() > 1;
    return new Variation(
        field,
        written,
        mixed ? written : written.stream().map(Variation::inSi).toList(),
        Spacing.LIST);
  }

  public int size() {
    return values.size();
  }

  public boolean isNumeric() {
    return values.stream().allMatch(Number.class::isInstance);
  }

  public double[] numbers() {
    return values.stream().mapToDouble(value -> ((Number) value).doubleValue()).toArray();
  }

  public TypedUnit unit() {
    return isNumeric() ? TypedUnit.of(written) : TypedUnit.BARE;
  }

  /** What the field is set to. */
  Object setting(int index) {
    if (spacing == Spacing.LIST) {
      return written.get(index);
    }
    return Quantity.WAVELENGTHS.isUnitOf(written.get(0))
        ? values.get(index) + " λ"
        : values.get(index);
  }

  /** A value as a table's cell. */
  public Object cell(int index) {
    Object value = values.get(index);
    return value instanceof Number || value instanceof String
        ? value
        : new String(Json.write(value), StandardCharsets.UTF_8);
  }

  private static Variation range(FieldPath field, Matcher range) {
    List<Object> ends = List.of(value(range.group(1).strip()), value(range.group(2).strip()));
    double from = number(field, ends.get(0));
    double to = number(field, ends.get(1));
    List<TypedUnit> units = ends.stream().map(end -> TypedUnit.of(List.of(end))).toList();
    if (units.get(0).decibels() != units.get(1).decibels()
        || Quantity.WAVELENGTHS.isUnitOf(ends.get(0))
            != Quantity.WAVELENGTHS.isUnitOf(ends.get(1))) {
      throw rejection(field, "needs the same unit at both ends of the range");
    }
    // Even steps in dBm are even ratios in watts.
    boolean log = range.group(4) != null || units.get(0).decibels();
    if (range.group(3) == null
        && !(ends.get(0) instanceof Integer && ends.get(1) instanceof Integer)) {
      throw rejection(field, "needs a count of values, as in " + range.group() + ":11");
    }
    double count =
        range.group(3) == null ? Math.abs(to - from) + 1 : Integer.parseInt(range.group(3));
    if (count < 2 || count > MAX_POINTS) {
      throw rejection(field, "a range takes 2 to " + MAX_POINTS + " values");
    }
    if (log && !(from > 0 && to > 0)) {
      throw rejection(field, "a log range needs two positive ends");
    }
    List<Object> values = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      BigDecimal value =
          log
              ? BigDecimal.valueOf(
                      Math.pow(from, 1 - i / (count - 1)) * Math.pow(to, i / (count - 1)))
                  .round(DIGITS)
              : BigDecimal.valueOf(from)
                  .multiply(BigDecimal.valueOf(count - 1 - i))
                  .add(BigDecimal.valueOf(to).multiply(BigDecimal.valueOf(i)))
                  .divide(BigDecimal.valueOf(count - 1), DIGITS);
      values.add(range.group(3) == null ? (Object) value.intValue() : (Object) value.doubleValue());
    }
    return new Variation(field, ends, values, log ? Spacing.LOG : Spacing.LINEAR);
  }

  /** Splits at the commas outside brackets. */
  private static List<String> items(String text) {
    List<String> items = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      depth += "[{".indexOf(c) >= 0 ? 1 : "]}".indexOf(c) >= 0 ? -1 : 0;
      if (c == ',' && depth == 0) {
        items.add(text.substring(start, i).strip());
        start = i + 1;
      }
    }
    items.add(text.substring(start).strip());
    return items;
  }

  private static Object value(String text) {
    try {
      return Json.parse(text.getBytes(StandardCharsets.UTF_8));
    } catch (MalformedException e) {
      return text;
    }
  }

  /**
   * Converts a value to SI units. Whether its unit suits the field is checked elsewhere, on the
   * written value.
   */
  private static Object inSi(Object value) {
    return value instanceof String
        ? Arrays.stream(Quantity.values())
            .flatMap(quantity -> converted(quantity, value))
            .findFirst()
            .orElse(value)
        : value;
  }

  private static Stream<Object> converted(Quantity quantity, Object value) {
    try {
      return Stream.of(quantity.toSi(value));
    } catch (RejectedException e) {
      return Stream.empty();
    }
  }

  private static double number(FieldPath field, Object end) {
    if (inSi(end) instanceof Number number && Double.isFinite(number.doubleValue())) {
      return number.doubleValue();
    }
    throw rejection(
        field, "the range's end '" + end + "' is not a finite number in an unambiguous unit");
  }

  private static RejectedException rejection(FieldPath field, String message) {
    return new RejectedException(new Notice("wrong-type", field.toString(), message));
  }
}
