package capa.events;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A component of a record, with what reflection would be slow to tell again for each value. */
final class Component {
  private static final ClassValue<List<Component>> OF_RECORD =
      new ClassValue<>() {
        @Override
        protected List<Component> computeValue(Class<?> type) {
          List<Component> all = new ArrayList<>();
          for (RecordComponent component : type.getRecordComponents()) {
            all.add(new Component(component));
          }
          return all;
        }
      };

  private final RecordComponent component;
  private final Method accessor;

  /** Reading annotations loads many classes, so that waits until a component is absent. */
  private volatile @Nullable Boolean nullable;

  private Component(RecordComponent component) {
    this.component = component;
    accessor = component.getAccessor();
    // This spares the check of the caller's rights in each call.
    accessor.trySetAccessible();
  }

  static List<Component> of(Class<?> record) {
    return OF_RECORD.get(record);
  }

  String name() {
    return component.getName();
  }

  Type type() {
    return component.getGenericType();
  }

  boolean isNullable() {
    Boolean known = nullable;
    if (known == null) {
      known = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
      nullable = known;
    }
    return known;
  }

  @Nullable Object valueIn(Record record) {
    try {
      return accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot read " + component, e);
    }
  }
}
