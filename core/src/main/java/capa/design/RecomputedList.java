package capa.design;

import java.util.AbstractList;
import java.util.Objects;
import java.util.function.IntFunction;

/**
 * A list that computes an element whenever it is read, and keeps none. A matrix for each frequency
 * of a wide band takes tens of MiB, which is worth saving if each is read only once or twice.
 */
final class RecomputedList<T> extends AbstractList<T> {
  private final int size;
  private final IntFunction<T> element;

  RecomputedList(int size, IntFunction<T> element) {
    this.size = size;
    this.element = element;
  }

  @Override
  public T get(int index) {
    return element.apply(Objects.checkIndex(index, size));
  }

  @Override
  public int size() {
    return size;
  }
}
