package capa.files;

import capa.scenario.RejectedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Permutes an array's axes into the documented order. The user may name the stored axes, and
 * otherwise their lengths identify them. The documented order is assumed wherever it fits, and any
 * other order must be the only one that fits.
 *
 * @param axes the axes in the documented order. An array may leave out the snapshots and any axis
 *     of length 1
 * @param lengths the lengths of those axes for which they are known
 */
record AxisOrder(List<EchoAxis> axes, Map<EchoAxis, Integer> lengths, int maxSnapshots) {

  /**
   * Returns the array with exactly these axes, in this order.
   *
   * @param given the user's names for the stored axes, if any
   */
  NumericArray arrange(NumericArray array, List<EchoAxis> given) {
    if (!given.isEmpty()) {
      return asGiven(array, given);
    }
    List<EchoAxis> documented =
        axes.stream().filter(axis -> axis == EchoAxis.SNAPSHOT || isNeeded(axis)).toList();
    if (fits(array.shape(), documented)) {
      return ordered(array, documented);
    }
    int[] shape = array.squeezedShape();
    List<EchoAxis> stored =
        axes.stream()
            .filter(
                axis ->
                    isNeeded(axis) || (axis == EchoAxis.SNAPSHOT && shape.length > needed().size()))
            .toList();
    if (fits(shape, stored)) {
      return ordered(array.reshaped(shape), stored);
    }
    // A short axis in an unusual place is taken for the snapshots only if the lengths of all other
    // axes are known.
    boolean identifiable =
        !stored.contains(EchoAxis.SNAPSHOT) || lengths.keySet().containsAll(needed());
    List<List<EchoAxis>> fitting =
        permutations(stored).stream().filter(order -> identifiable && fits(shape, order)).toList();
    List<List<EchoAxis>> xFirst =
        fitting.stream()
            .filter(order -> order.indexOf(EchoAxis.X) < order.indexOf(EchoAxis.Y))
            .toList();
    List<List<EchoAxis>> chosen = xFirst.isEmpty() ? fitting : xFirst;
    if (chosen.size() != 1) {
      throw shapeError(array, advice(shape.length));
    }
    return ordered(array.reshaped(shape), chosen.get(0));
  }

  private NumericArray asGiven(NumericArray array, List<EchoAxis> given) {
    if (!axes.containsAll(given) || !given.containsAll(needed())) {
      throw FileErrors.of(
          "wrong-shape",
          "--axes is "
              + EchoAxis.list(given)
              + ", but this echo has the axes "
              + EchoAxis.list(axes));
    }
    List<EchoAxis> order = new ArrayList<>(given);
    int[] shape = array.shape().length == given.size() ? array.shape() : array.squeezedShape();
    if (array.squeezedShape().length < 2 && lengths.keySet().containsAll(needed())) {
      if (axes.contains(EchoAxis.SNAPSHOT) && !given.contains(EchoAxis.SNAPSHOT)) {
        order.add(0, EchoAxis.SNAPSHOT);
      }
      shape = unflattened(array.re().length, order);
    }
    if (!fits(shape, order) || array.reshaped(shape).count(0, shape.length) != array.re().length) {
      throw shapeError(
          array,
          ", stored as "
              + EchoAxis.list(given)
              + (array.squeezedShape().length < 2
                  ? "; a flat list needs a --grid that it fills"
                  : ""));
    }
    return ordered(array.reshaped(shape), order);
  }

  /**
   * The shape of a flat list of samples. The number of snapshots follows from the lengths of the
   * other axes.
   */
  private int[] unflattened(int count, List<EchoAxis> order) {
    double others =
        needed().stream()
            .mapToDouble(axis -> lengths.getOrDefault(axis, 1))
            .reduce(1, (a, b) -> a * b);
    return order.stream()
        .mapToInt(axis -> lengths.getOrDefault(axis, (int) (count / others)))
        .toArray();
  }

  private boolean fits(int[] shape, List<EchoAxis> order) {
    return shape.length == order.size()
        && IntStream.range(0, shape.length)
            .allMatch(
                k ->
                    shape[k] == lengths.getOrDefault(order.get(k), shape[k])
                        && (order.get(k) != EchoAxis.SNAPSHOT || shape[k] <= maxSnapshots));
  }

  private NumericArray ordered(NumericArray array, List<EchoAxis> order) {
    int[] from = axes.stream().mapToInt(order::indexOf).toArray();
    return array
        .transposed(Arrays.stream(from).filter(k -> k >= 0).toArray())
        .reshaped(Arrays.stream(from).map(k -> k < 0 ? 1 : array.shape()[k]).toArray());
  }

  private boolean isNeeded(EchoAxis axis) {
    return axis != EchoAxis.SNAPSHOT && lengths.getOrDefault(axis, 0) != 1;
  }

  private List<EchoAxis> needed() {
    return axes.stream().filter(this::isNeeded).toList();
  }

  private String advice(int rank) {
    if (rank < 2 && needed().size() > 1) {
      return axes.contains(EchoAxis.SNAPSHOT) && axes.contains(EchoAxis.Y)
          ? "; for a flat list give --grid NXxNY, and --axes y,x if x runs fastest"
          : "; for a flat list give --axes, slowest first";
    }
    return (axes.contains(EchoAxis.SNAPSHOT)
                && rank > needed().size()
                && maxSnapshots < Integer.MAX_VALUE
            ? "; the snapshots, at most " + maxSnapshots + ", come first"
            : "")
        + "; --axes names another order";
  }

  private RejectedException shapeError(NumericArray array, String advice) {
    String wanted =
        axes.stream()
            .filter(axis -> axis != EchoAxis.FREQUENCY || isNeeded(axis))
            .map(axis -> axis + (lengths.containsKey(axis) ? " " + lengths.get(axis) : ""))
            .collect(Collectors.joining(", ", "(", ")"));
    return FileErrors.of(
        "wrong-shape",
        "the shape is "
            + array.describeShape()
            + ", but this echo has the axes "
            + wanted
            + advice);
  }

  private static List<List<EchoAxis>> permutations(List<EchoAxis> axes) {
    List<List<EchoAxis>> all = new ArrayList<>(axes.isEmpty() ? List.of(List.of()) : List.of());
    for (EchoAxis last : axes) {
      for (List<EchoAxis> start :
          permutations(axes.stream().filter(axis -> axis != last).toList())) {
        List<EchoAxis> order = new ArrayList<>(start);
        order.add(last);
        all.add(order);
      }
    }
    return all;
  }
}
