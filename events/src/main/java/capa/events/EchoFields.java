package capa.events;

import capa.estimation.Echo;
import capa.matrix.ComplexMatrix;
import capa.scenario.GivenCurrent;
import capa.scenario.GridSize;
import capa.scene.Scene;
import capa.scene.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes an observation's {@code echo}, and a scenario's {@code design.current}. The axes
 * are those of an exported one: a band's frequencies, an echo's pulses if the scene has a timing,
 * the snapshots, and then nx and ny or the elements. An axis of length 1 may be left out.
 */
final class EchoFields {
  private final Shape arrayShape;

  /** The lengths of the axes before the snapshots, by name. */
  private final Map<String, Integer> leading = new LinkedHashMap<>();

  private EchoFields(Scene scene, Shape arrayShape, boolean pulsed) {
    this.arrayShape = arrayShape;
    if (scene.band() != null) {
      leading.put("frequencies", scene.frequencies().size());
    }
    if (pulsed && scene.timing() != null) {
      // A count that is out of range is refused with the scene.
      leading.put("pulses", (int) Math.max(1, Math.min(scene.samples(), Integer.MAX_VALUE)));
    }
  }

  static Map<String, Object> write(Echo echo, Scene scene) {
    return new EchoFields(scene, scene.rx().shape(), true).write(echo);
  }

  static Map<String, Object> write(GivenCurrent current, Scene scene) {
    return new EchoFields(scene, scene.tx().shape(), false)
        .write(new Echo(current.grid(), current.samples()));
  }

  private Map<String, Object> write(Echo echo) {
    long sets = leading.values().stream().mapToLong(n -> n).reduce(1, (a, b) -> a * b);
    int rows = echo.samples().rows();
    List<Integer> shape = new ArrayList<>(rows % sets == 0 ? leading.values() : List.of());
    shape.add(rows % sets == 0 ? (int) (rows / sets) : rows);
    shape.addAll(
        arrayShape instanceof Shape.Discrete
            ? List.of(echo.samples().columns())
            : List.of(echo.grid().nx(), echo.grid().ny()));
    return WireArray.write(echo.samples(), shape);
  }

  /** Reads a current, or returns null if the document has errors. */
  static @Nullable GivenCurrent readCurrent(Field field, Scene scene) {
    if (field.value() instanceof String) {
      field.reject(
          "wrong-type",
          "must be an object with shape and data here: only the capa command opens a file");
    }
    Echo values =
        field.errors().isEmpty()
            ? new EchoFields(scene, scene.tx().shape(), false).read(field)
            : null;
    return values == null ? null : new GivenCurrent(values.grid(), values.samples());
  }

  /**
   * Reads an echo, or returns null if the document has errors. A sample that is NaN marks a missing
   * cell.
   */
  static @Nullable Echo read(Field field, Scene scene) {
    return new EchoFields(scene, scene.rx().shape(), true).read(field);
  }

  private @Nullable Echo read(Field field) {
    WireArray array = WireArray.readComplex(field);
    if (array == null) {
      return null;
    }
    int[] shape = array.shape();
    int cellAxes = cellAxes(shape);
    int rowAxes = shape.length - cellAxes;
    if (cellAxes == 0 || !fitsRows(Arrays.copyOf(shape, rowAxes))) {
      field
          .get("shape")
          .reject("wrong-shape", "is " + Arrays.toString(shape) + ", but " + needed());
      return null;
    }
    for (int i = 0; i < array.re().length; i++) {
      if (Double.isInfinite(array.re()[i]) || Double.isInfinite(array.im()[i])) {
        field.get("data").reject("not-finite", "sample " + i + ", counted from 0, is infinite");
        return null;
      }
    }
    GridSize grid =
        arrayShape instanceof Shape.Discrete elements
            ? new GridSize(elements.count(), 1)
            : new GridSize(shape[rowAxes], shape[rowAxes + 1]);
    int columns = (int) grid.count();
    return new Echo(
        grid, new ComplexMatrix(array.re().length / columns, columns, array.re(), array.im()));
  }

  /** Whether these lengths are those of the leading axes, and then at most the snapshots. */
  private boolean fitsRows(int[] lengths) {
    int next = 0;
    for (int length : leading.values()) {
      if (next < lengths.length && lengths[next] == length) {
        next++;
      } else if (length != 1) {
        return false;
      }
    }
    return lengths.length - next <= 1;
  }

  /**
   * How many of the last axes run over the array's cells or elements, or 0 if they do not fit it.
   */
  private int cellAxes(int[] shape) {
    int rank = shape.length;
    if (arrayShape instanceof Shape.Discrete elements
        && rank > 0
        && shape[rank - 1] == elements.count()) {
      return 1;
    }
    boolean twoAxes =
        rank > 1
            && (arrayShape instanceof Shape.Rectangle
                || (arrayShape instanceof Shape.Grid grid
                    && shape[rank - 2] == grid.nx()
                    && shape[rank - 1] == grid.ny()));
    return twoAxes ? 2 : 0;
  }

  private String needed() {
    String first =
        leading.entrySet().stream()
            .map(axis -> axis.getValue() + " " + axis.getKey() + ", ")
            .collect(Collectors.joining());
    String cells =
        arrayShape instanceof Shape.Discrete elements ? elements.count() + " elements" : "nx, ny";
    return "the scenario needs [" + first + "snapshots, " + cells + "] or [" + first + cells + "]";
  }
}
