package capa.events;

import capa.scenario.Notice;
import capa.scenario.RejectedException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A place in a parsed document. Reading a value of the wrong kind records an error and returns a
 * placeholder, so that one pass finds every error. A null counts as absent.
 */
public final class Field {
  private static final int MAX_ERRORS = 50;
  private static final int QUOTED_LENGTH = 60;

  private final Object value;
  private final @Nullable Field parent;

  /** Its name or its index in its parent. The whole path is put together only for an error. */
  private final Object key;

  private final List<Notice> errors;
  private final boolean emptyIsAbsent;
  private Set<String> misspelt = Set.of();

  private Field(
      Object value,
      @Nullable Field parent,
      Object key,
      List<Notice> errors,
      boolean emptyIsAbsent) {
    this.emptyIsAbsent = emptyIsAbsent;
    this.value = value;
    this.parent = parent;
    this.key = key;
    this.errors = errors;
  }

  public static Field root(Object tree) {
    return new Field(tree, null, "", new ArrayList<>(), false);
  }

  /**
   * This field, with {@code []} and <code>{}</code> counting as absent anywhere below it, which is
   * what MATLAB means by them.
   */
  Field withEmptyAsAbsent() {
    return new Field(value, parent, key, errors, true);
  }

  /** This object without some of its fields, which another reader has taken. */
  Field without(List<String> names) {
    if (!(value instanceof Map<?, ?> object)) {
      return this;
    }
    Map<?, ?> rest = new LinkedHashMap<>(object);
    rest.keySet().removeAll(names);
    return new Field(rest, parent, key, errors, emptyIsAbsent);
  }

  String path() {
    String above = parent == null ? "" : parent.path();
    return key instanceof Integer
        ? above + "[" + key + "]"
        : above + (above.isEmpty() ? "" : ".") + key;
  }

  /** The errors so far in the whole document. */
  public List<Notice> errors() {
    return errors;
  }

  public Object value() {
    return value;
  }

  public boolean isPresent() {
    return !Json.NULL.equals(value);
  }

  public void reject(String code, String message) {
    String path = path();
    if (errors.size() < MAX_ERRORS && errors.stream().noneMatch(e -> e.field().equals(path))) {
      errors.add(new Notice(code, path, message));
    }
  }

  /** Records that a value, if there is one, conflicts with the rest of the document. */
  void refuse(String message) {
    if (isPresent()) {
      reject("conflict", message);
    }
  }

  /** Records that the value, if there is one, is not of the expected kind. */
  public void expected(String what) {
    if (Json.REPEATED.equals(value)) {
      reject("duplicate-field", "is given more than once");
    } else if (isPresent()) {
      reject("wrong-type", "must be " + what + ", not " + Names.describe(value));
    }
  }

  /** Checks that this is an object with no fields but these. */
  public Field only(String... names) {
    if (!(value instanceof Map<?, ?> object)) {
      expected("an object with " + String.join(", ", names));
      return this;
    }
    List<String> known = Arrays.asList(names);
    for (Object given : object.keySet()) {
      if (!known.contains(given) && errors.size() < MAX_ERRORS) {
        String name = shorten(given.toString());
        misspelt = new HashSet<>(misspelt);
        Names.probablyMeant(name, known).ifPresent(misspelt::add);
        get(name).reject("unknown-field", "is not a known field; " + Names.hint(name, known));
      }
    }
    return this;
  }

  public Field get(String name) {
    Field child = getEvenIfEmpty(name);
    return emptyIsAbsent && (List.of().equals(child.value) || Map.of().equals(child.value))
        ? new Field(Json.NULL, this, name, errors, true)
        : child;
  }

  Field getEvenIfEmpty(String name) {
    Object child = value instanceof Map<?, ?> object ? object.get(name) : null;
    return new Field(child == null ? Json.NULL : child, this, name, errors, emptyIsAbsent);
  }

  public Field require(String name) {
    return require(name, "is missing");
  }

  Field require(String name, String message) {
    Field child = get(name);
    if (!child.isPresent() && value instanceof Map && !misspelt.contains(name)) {
      child.reject("missing-field", message);
    }
    return child;
  }

  /** The items of a list, none of which may be null. */
  public List<Field> items(String what) {
    if (!(value instanceof List<?> list)) {
      expected(what);
      return List.of();
    }
    List<Field> items = new ArrayList<>(list.size());
    forEachItem(items::add);
    return items;
  }

  /** Visits the items of a long list without holding them all at once. */
  void forEachItem(Consumer<Field> action) {
    List<?> list = (List<?>) value;
    for (int i = 0; i < list.size(); i++) {
      Field field = new Field(list.get(i), this, i, errors, emptyIsAbsent);
      if (!field.isPresent()) {
        field.reject("missing-field", "must not be null");
      }
      action.accept(field);
    }
  }

  /**
   * The items of a list that must have exactly this many. If it does not, absent fields are
   * returned in their place.
   */
  public List<Field> items(int count, String what) {
    if (value instanceof List<?> list && list.size() == count) {
      return items(what);
    }
    expected(what);
    return Collections.nCopies(count, new Field(Json.NULL, parent, key, errors, emptyIsAbsent));
  }

  /** The items of a list, or a value that stands alone. */
  List<Field> oneOrMore() {
    return value instanceof List ? items("a list") : List.of(this);
  }

  public <T> @Nullable T optional(Function<Field, T> reader) {
    return isPresent() ? reader.apply(this) : null;
  }

  <T> T orElse(Function<Field, T> reader, T absent) {
    return isPresent() ? reader.apply(this) : absent;
  }

  /** Reads true or false, which YAML gives as text. An absent field is false. */
  public boolean flag() {
    String word = value instanceof Boolean || value instanceof String ? value.toString() : "";
    if (!word.equalsIgnoreCase("true") && !word.equalsIgnoreCase("false")) {
      expected("true or false");
    }
    return Boolean.parseBoolean(word);
  }

  public String text() {
    if (value instanceof String || value instanceof Number) {
      return value.toString();
    }
    expected("text");
    return "";
  }

  /** A finite number in SI units, given bare or as text with a unit. */
  public double number(Quantity quantity, double absent) {
    if (!(value instanceof Number || value instanceof String)) {
      expected("a number");
      return absent;
    }
    try {
      return quantity.toSi(value);
    } catch (RejectedException e) {
      reject(e.errors().get(0).code(), e.errors().get(0).message());
      return absent;
    }
  }

  public long wholeNumber(long absent) {
    if (value instanceof Number
        || (value instanceof String text && text.length() < QUOTED_LENGTH)) {
      try {
        return new BigDecimal(value.toString().strip()).longValueExact();
      } catch (NumberFormatException | ArithmeticException e) {
        expected("a whole number of at most 64 bits");
      }
    } else {
      expected("a whole number");
    }
    return absent;
  }

  public int integer(int absent) {
    long number = wholeNumber(absent);
    if (number != (int) number) {
      reject("out-of-range", number + " is far out of range");
    }
    return (int) number;
  }

  public @Nullable Integer optionalInteger() {
    return isPresent() ? Integer.valueOf(integer(0)) : null;
  }

  /**
   * Reads a count that is safe to allocate. If it is out of range, the error is recorded and the
   * result is 1.
   */
  int count(int limit, String things) {
    long count = wholeNumber(1);
    if (count < 1) {
      reject("out-of-range", "must be at least 1, not " + count);
    }
    return count >= 1 && isWithin(count, limit, things) ? (int) count : 1;
  }

  boolean isWithin(long count, int limit, String things) {
    if (count > limit) {
      reject("too-large", "asks for " + count + " " + things + ", but the limit is " + limit);
    }
    return count <= limit;
  }

  /** The constant that the value names, in lower case with hyphens. */
  public <E extends Enum<?>> E choice(E[] constants, E absent) {
    if (!isPresent()) {
      return absent;
    }
    List<String> names = new ArrayList<>();
    for (E constant : constants) {
      if (value instanceof String text && Names.of(constant).equalsIgnoreCase(text.strip())) {
        return constant;
      }
      names.add(Names.of(constant));
    }
    expected("one of " + String.join(", ", names));
    return absent;
  }

  static String shorten(String text) {
    return text.length() <= QUOTED_LENGTH ? text : text.substring(0, QUOTED_LENGTH) + "...";
  }
}
