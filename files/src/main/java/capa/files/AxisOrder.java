package capa.files;

import capa.scenario.RejectedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Puts an array's axes into the documented order: as the user names them, or as their lengths tell.
 * The documented order wins wherever it fits, and any other must be the only one that does.
 *
 * @param axes in the documented order; an array may leave out snapshots and axes of length 1
 * @param lengths those that are known
 */
record AxisOrder(List<EchoAxis> axes, Map<EchoAxis, Integer> lengths, int mostSnapshots) {

  /**
   * The array with exactly these axes.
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
    int[] shape = array.longAxes();
    List<EchoAxis> stored =
        axes.stream()
            .filter(
                axis ->
                    isNeeded(axis) || (axis == EchoAxis.SNAPSHOT && shape.length > needed().size()))
            .toList();
    if (fits(shape, stored)) {
      return ordered(array.reshaped(shape), stored);
    }
    // A short axis is taken for snapshots out of its place only if all others are known.
    boolean told = !stored.contains(EchoAxis.SNAPSHOT) || lengths.keySet().containsAll(needed());
    List<List<EchoAxis>> fitting =
        permutations(stored).stream().filter(order -> told && fits(shape, order)).toList();
    List<List<EchoAxis>> xFirst =
        fitting.stream()
            .filter(order -> order.indexOf(EchoAxis.X) < order.indexOf(EchoAxis.Y))
            .toList();
    List<List<EchoAxis>> chosen = xFirst.isEmpty() ? fitting : xFirst;
    if (chosen.size() != 1) {
      throw misfit(array, advice(shape.length));
    }
    return ordered(array.reshaped(shape), chosen.get(0));
  }

  private NumericArray asGiven(NumericArray array, List<EchoAxis> given) {
    if (!axes.containsAll(given) || !given.containsAll(needed())) {
      throw FileFault.of(
          "wrong-shape",
          "--axes is "
              + EchoAxis.list(given)
              + ", but this echo has the axes "
              + EchoAxis.list(axes));
    }
    List<EchoAxis> order = new ArrayList<>(given);
    int[] shape = array.shape().length == given.size() ? array.shape() : array.longAxes();
    if (array.longAxes().length < 2 && lengths.keySet().containsAll(needed())) {
      if (axes.contains(EchoAxis.SNAPSHOT) && !given.contains(EchoAxis.SNAPSHOT)) {
        order.add(0, EchoAxis.SNAPSHOT);
      }
      shape = unflattened(array.re().length, order);
    }
    if (!fits(shape, order) || array.reshaped(shape).count(0, shape.length) != array.re().length) {
      throw misfit(
          array,
          ", stored as "
              + EchoAxis.list(given)
              + (array.longAxes().length < 2 ? "; a flat list needs a --grid that it fills" : ""));
    }
    return ordered(array.reshaped(shape), order);
  }

  /** The snapshots take up what the other axes leave. */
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
                        && (order.get(k) != EchoAxis.SNAPSHOT || shape[k] <= mostSnapshots));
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
                && mostSnapshots < Integer.MAX_VALUE
            ? "; the snapshots, at most " + mostSnapshots + ", come first"
            : "")
        + "; --axes names another order";
  }

  private RejectedException misfit(NumericArray array, String advice) {
    String wanted =
        axes.stream()
            .filter(axis -> axis != EchoAxis.FREQUENCY || isNeeded(axis))
            .map(axis -> axis + (lengths.containsKey(axis) ? " " + lengths.get(axis) : ""))
            .collect(Collectors.joining(", ", "(", ")"));
    return FileFault.of(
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
