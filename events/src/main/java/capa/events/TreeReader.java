package capa.events;

import capa.estimation.Estimate;
import capa.matrix.ComplexMatrix;
import capa.scenario.Scenario;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Interval;
import capa.scene.Plane;
import capa.scene.Point;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads back what {@link TreeWriter} writes. Components marked {@link Nullable} may be absent. So
 * may those that a record gained after a release, because the record keeps that release's
 * constructor, which takes the first components and supplies the rest.
 */
public final class TreeReader {
  private static final Map<Type, Function<Field, Object>> LEAVES =
      Map.ofEntries(
          Map.entry(double.class, TreeReader::number),
          Map.entry(Double.class, TreeReader::number),
          Map.entry(int.class, field -> field.integer(0)),
          Map.entry(Integer.class, field -> field.integer(0)),
          Map.entry(long.class, field -> field.wholeNumber(0)),
          Map.entry(Long.class, field -> field.wholeNumber(0)),
          Map.entry(boolean.class, Field::flag),
          Map.entry(Boolean.class, Field::flag),
          Map.entry(String.class, Field::text),
          Map.entry(Point.class, Values::point),
          Map.entry(Complex.class, Values::complex),
          Map.entry(Interval.class, Values::interval),
          Map.entry(Covariance.class, Values::covariance),
          Map.entry(Plane.class, Values::plane),
          Map.entry(ComplexMatrix.class, Values::matrix),
          Map.entry(Scenario.class, field -> ScenarioFields.read(field, Purpose.LOCATE)));

  /** A record's constructors that are not private and take its first components, shortest first. */
  private static final ClassValue<List<Constructor<?>>> CONSTRUCTORS =
      new ClassValue<>() {
        @Override
        protected List<Constructor<?>> computeValue(Class<?> type) {
          Object[] all =
              Stream.of(type.getRecordComponents()).map(RecordComponent::getType).toArray();
          return Stream.of(type.getDeclaredConstructors())
              .filter(c -> !Modifier.isPrivate(c.getModifiers()))
              .filter(
                  c ->
                      Arrays.equals(
                          c.getParameterTypes(), Arrays.copyOf(all, c.getParameterCount())))
              .sorted(Comparator.comparingInt(Constructor::getParameterCount))
              .toList();
        }
      };

  /** A record's components, and the fields that are written beside them. */
  private static final ClassValue<String[]> WRITTEN_FIELDS =
      new ClassValue<>() {
        @Override
        protected String[] computeValue(Class<?> type) {
          Stream<String> derived =
              Event.class.isAssignableFrom(type) ? Stream.of("version", "id") : Stream.of();
          return Stream.concat(
                  Stream.of(type.getRecordComponents()).map(RecordComponent::getName), derived)
              .toArray(String[]::new);
        }
      };

  private final boolean strict;

  TreeReader(boolean strict) {
    this.strict = strict;
  }

  /** The record, or null when the field's document has errors. Unknown fields are skipped. */
  public static <T> @Nullable T read(Field field, Class<T> type) {
    return new TreeReader(false).root(field, type);
  }

  /** The same, but an unknown field is an error. */
  public static <T> @Nullable T readStrictly(Field field, Class<T> type) {
    return new TreeReader(true).root(field, type);
  }

  <T> @Nullable T root(Field field, Class<T> type) {
    Object value = value(field, type);
    return field.errors().isEmpty() ? type.cast(value) : null;
  }

  private @Nullable Object value(Field field, Type type) {
    Function<Field, Object> leaf = LEAVES.get(type);
    if (leaf != null) {
      return leaf.apply(field);
    }
    if (type instanceof ParameterizedType list && list.getRawType() == List.class) {
      return field.items("a list").stream()
          .map(item -> value(item, list.getActualTypeArguments()[0]))
          .toList();
    }
    if (type instanceof ParameterizedType map && map.getRawType() == Map.class) {
      return entries(field, map.getActualTypeArguments()[1]);
    }
    Class<?> kind = (Class<?>) type;
    if (kind == Estimate.class) {
      return record(field, EstimateReport.class) instanceof EstimateReport written
          ? written.toEstimate()
          : null;
    }
    if (kind.isArray()) {
      List<Field> items = field.items("a list");
      Object array = Array.newInstance(kind.getComponentType(), items.size());
      for (int i = 0; i < items.size(); i++) {
        Array.set(array, i, value(items.get(i), kind.getComponentType()));
      }
      return array;
    }
    if (kind.getEnumConstants() instanceof Enum<?>[] constants) {
      return field.choice(constants, constants[0]);
    }
    return record(field, kind);
  }

  private Map<String, @Nullable Object> entries(Field field, Type type) {
    Map<String, @Nullable Object> entries = new LinkedHashMap<>();
    if (field.value() instanceof Map<?, ?> object) {
      object.keySet().stream()
          .map(Object::toString)
          .forEach(key -> entries.put(key, value(field.require(key), type)));
    } else {
      field.expected("an object");
    }
    return entries;
  }

  private @Nullable Object record(Field field, Class<?> type) {
    if (!(field.value() instanceof Map)) {
      field.expected("an object");
      field.reject("missing-field", "must be an object");
      return null;
    }
    List<Component> components = Component.of(type);
    if (strict) {
      field.only(WRITTEN_FIELDS.get(type));
    }
    Constructor<?> constructor = constructor(field, type);
    @Nullable Object[] parts = new Object[constructor.getParameterCount()];
    for (int i = 0; i < parts.length; i++) {
      Component component = components.get(i);
      Field part = field.get(component.name());
      if (part.isPresent()) {
        parts[i] = value(part, component.type());
      } else if (boolean.class.equals(component.type())) {
        parts[i] = false;
      } else if (!component.isNullable()) {
        field.require(component.name());
      }
    }
    try {
      return field.errors().isEmpty() ? constructor.newInstance(parts) : null;
    } catch (InvocationTargetException e) {
      field.reject("invalid", String.valueOf(e.getTargetException().getMessage()));
      return null;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot build " + type, e);
    }
  }

  /** The shortest constructor that takes every component that the field has. */
  private static Constructor<?> constructor(Field field, Class<?> type) {
    List<Component> components = Component.of(type);
    int given = components.size();
    while (given > 0 && !field.get(components.get(given - 1).name()).isPresent()) {
      given--;
    }
    for (Constructor<?> constructor : CONSTRUCTORS.get(type)) {
      if (constructor.getParameterCount() >= given) {
        return constructor;
      }
    }
    throw new IllegalStateException("cannot build " + type);
  }

  private static Object number(Field field) {
    if (field.value() instanceof String text
        && Set.of("NaN", "Infinity", "-Infinity").contains(text)) {
      return Double.valueOf(text);
    }
    return field.number(Quantity.PLAIN, 0);
  }
}
