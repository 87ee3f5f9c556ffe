package capa.scene;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A value at each point of a plane, indexed by row and then column. */
@SuppressWarnings("ArrayRecordComponent")
public record PlaneMap(Plane plane, double[][] values) {
  /** Makes a map from the values at {@link Plane#points}, in that order. */
  public static PlaneMap of(Plane plane, double[] values) {
    int width = plane.columns();
    return new PlaneMap(
        plane,
        IntStream.range(0, plane.rows())
            .mapToObj(row -> Arrays.copyOfRange(values, row * width, (row + 1) * width))
            .toArray(double[][]::new));
  }
}
