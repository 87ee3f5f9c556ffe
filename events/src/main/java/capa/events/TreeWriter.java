package capa.events;

import capa.estimation.Estimate;
import capa.matrix.ComplexMatrix;
import capa.scenario.Scenario;
import capa.scene.Complex;
import capa.scene.Covariance;
import capa.scene.Interval;
import capa.scene.Plane;
import capa.scene.Point;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns records into the trees of {@link Json}, component by component. Absent components are left
 * out.
 */
public final class TreeWriter {
  private TreeWriter() {}

  public static Object write(Object value) {
    if (value instanceof Record record) {
      return record(record);
    }
    if (value instanceof Enum<?> constant && !Json.NULL.equals(value)) {
      return Names.of(constant);
    }
    if (value instanceof Object[] array) {
      return write(Arrays.asList(array));
    }
    if (value instanceof List<?> list) {
      List<Object> items = new ArrayList<>(list.size());
      for (Object item : list) {
        items.add(write(item));
      }
      return items;
    }
    if (value instanceof ComplexMatrix matrix) {
      return object("rows", matrix.rows(), "columns", matrix.columns(), "data", bytes(matrix));
    }
    return value;
  }

  /** An object of names and values in turn. */
  public static Map<String, Object> object(@Nullable Object... namesAndValues) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      Object value = namesAndValues[i + 1];
      if (value != null) {
        object.put(String.valueOf(namesAndValues[i]), write(value));
      }
    }
    return object;
  }

  /** Little-endian doubles, row after row, each real part before its imaginary part. */
  static byte[] bytes(ComplexMatrix matrix) {
    ByteBuffer bytes = ByteBuffer.allocate(16 * matrix.re().length).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < matrix.re().length; i++) {
      bytes.putDouble(matrix.re()[i]).putDouble(matrix.im()[i]);
    }
    return bytes.array();
  }

  private static Object record(Record value) {
    if (value instanceof Point point) {
      return List.of(point.x(), point.y(), point.z());
    }
    if (value instanceof Complex complex) {
      return List.of(complex.re(), complex.im());
    }
    if (value instanceof Interval interval) {
      return List.of(interval.min(), interval.max());
    }
    if (value instanceof Covariance c) {
      return List.of(
          List.of(c.xx(), c.xy(), c.xz()),
          List.of(c.xy(), c.yy(), c.yz()),
          List.of(c.xz(), c.yz(), c.zz()));
    }

    if (value instanceof Plane plane) {
      return plane(plane);
    }
    if (value instanceof Scenario scenario) {
      return ScenarioWriter.toTree(scenario);
    }
    if (value instanceof Estimate estimate) {
      return record(EstimateReport.of(estimate));
    }
    Map<String, Object> object = new LinkedHashMap<>();
    for (Component component : Component.of(value.getClass())) {
      Object part = component.valueIn(value);
      if (part != null) {
        object.put(component.name(), write(part));
      }
    }
    return object;
  }

  private static Object plane(Plane plane) {
    Map<String, Object> object =
        object(
            "x",
            plane.at(),
            "y",
            plane.at(),
            "z",
            plane.at(),
            "points",
            List.of(plane.columns(), plane.rows()));
    object.put(Names.of(plane.horizontal()), write(plane.horizontalSpan()));
    object.put(Names.of(plane.vertical()), write(plane.verticalSpan()));
    if (plane.horizontal().compareTo(plane.vertical()) > 0) {
      object.put("horizontal", Names.of(plane.horizontal()));
    }
    return object;
  }
}
