package capa.files;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * An echo as its file holds it.
 *
 * @param coordinates what the file stores of its axes: a value for each index, or for each sample
 * @param order the names of the stored axes, where the user or the file gives them
 * @param describeSample names the n-th coordinate in an error message
 */
record StoredEcho(
    NumericArray values,
    Map<EchoAxis, Coordinates> coordinates,
    List<EchoAxis> order,
    IntFunction<String> describeSample) {

  /** Stored values along one axis, in the unit of their label. */
  record Coordinates(Label label, NumericArray values) {
    private Coordinates midpoints() {
      double[] edges = values.re();
      double[] centres =
          IntStream.range(1, edges.length)
              .mapToDouble(i -> (edges[i - 1] + edges[i]) / 2)
              .toArray();
      return new Coordinates(label, NumericArray.vector(centres));
    }
  }

  StoredEcho(NumericArray values, Map<EchoAxis, Coordinates> coordinates, List<EchoAxis> order) {
    this(values, coordinates, order, n -> "entry " + (n + 1));
  }

  /**
   * Replaces x and y by the cells' centres if they give the cells' edges, which shows in their
   * being one longer than their axes.
   */
  StoredEcho withCentres() {
    if (hasAxesShorterBy(0) || !hasAxesShorterBy(1)) {
      return this;
    }
    Map<EchoAxis, Coordinates> centred = new EnumMap<>(coordinates);
    centred.replaceAll((axis, stored) -> isSide(axis) ? stored.midpoints() : stored);
    return new StoredEcho(values, centred, order, describeSample);
  }

  private boolean hasAxesShorterBy(int less) {
    List<Integer> free = new ArrayList<>(Arrays.stream(values.squeezedShape()).boxed().toList());
    return coordinates.entrySet().stream()
        .filter(stored -> isSide(stored.getKey()))
        .map(stored -> stored.getValue().values().re().length - less)
        .allMatch(free::remove);
  }

  private static boolean isSide(EchoAxis axis) {
    return axis == EchoAxis.X || axis == EchoAxis.Y;
  }
}
