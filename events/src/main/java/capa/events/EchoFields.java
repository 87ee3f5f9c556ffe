package capa.events;

import capa.estimation.Echo;
import capa.matrix.ComplexMatrix;
import capa.scenario.GivenCurrent;
import capa.scenario.GridSize;
import capa.scene.Scene;
import capa.scene.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes an observation's {@code echo}, and a scenario's {@code design.current}. The axes
 * are those of an exported one: a band's frequencies, the snapshots, and then nx and ny or the
 * elements. One snapshot needs no axis.
 */
final class EchoFields {
  private EchoFields() {}

  static Map<String, Object> write(Echo echo, Scene scene) {
    return write(echo, scene, scene.rx().shape());
  }

  static Map<String, Object> write(GivenCurrent current, Scene scene) {
    return write(new Echo(current.grid(), current.samples()), scene, scene.tx().shape());
  }

  private static Map<String, Object> write(Echo echo, Scene scene, Shape arrayShape) {
    int frequencies = scene.frequencies().size();
    int rows = echo.samples().rows();
    List<Integer> shape =
        new ArrayList<>(
            scene.band() != null && rows % frequencies == 0
                ? List.of(frequencies, rows / frequencies)
                : List.of(rows));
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
    Echo values = field.errors().isEmpty() ? read(field, scene, scene.tx().shape()) : null;
    return values == null ? null : new GivenCurrent(values.grid(), values.samples());
  }

  /**
   * Reads an echo, or returns null if the document has errors. A sample that is NaN marks a missing
   * cell.
   */
  static @Nullable Echo read(Field field, Scene scene) {
    return read(field, scene, scene.rx().shape());
  }

  private static @Nullable Echo read(Field field, Scene scene, Shape arrayShape) {
    WireArray array = WireArray.readComplex(field);
    if (array == null) {
      return null;
    }
    int[] shape = array.shape();
    int cellAxes = cellAxes(shape, arrayShape);
    int rowAxes = shape.length - cellAxes;
    int frequencies = scene.frequencies().size();
    if (cellAxes == 0
        || rowAxes > (scene.band() == null ? 1 : 2)
        || ((frequencies > 1 || rowAxes == 2) && (rowAxes == 0 || shape[0] != frequencies))) {
      field
          .get("shape")
          .reject(
              "wrong-shape", "is " + Arrays.toString(shape) + ", but " + needed(scene, arrayShape));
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

  /**
   * How many of the last axes run over the array's cells or elements, or 0 if they do not fit it.
   */
  private static int cellAxes(int[] shape, Shape arrayShape) {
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

  private static String needed(Scene scene, Shape arrayShape) {
    String band = scene.band() == null ? "" : scene.frequencies().size() + " frequencies, ";
    String cells =
        arrayShape instanceof Shape.Discrete elements ? elements.count() + " elements" : "nx, ny";
    return "the scenario needs [" + band + "snapshots, " + cells + "] or [" + band + cells + "]";
  }
}
