package capa.files;

import capa.scenario.Notice;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Puts samples that come in any order into the grid cells that their coordinates give.
 *
 * @param describeSample names the n-th sample in an error message
 */
record GridPlacement(IntFunction<String> describeSample, List<Notice> warnings) {
  /** Samples must fill at least this share of the cells to count as a grid with a few gaps. */
  private static final double MIN_FILLED = 0.75;

  static boolean isFilled(int samples, double cells) {
    return samples >= MIN_FILLED * cells;
  }

  /**
   * Returns the array with its axes from {@code from} up to {@code to} replaced by the stored axes.
   * Cells with no sample hold NaN.
   */
  NumericArray placed(NumericArray array, int from, int to, List<StoredAxis> axes) {
    int count = array.count(from, to);
    long[] grid = axes.stream().mapToLong(StoredAxis::count).toArray();
    checkFilled(count, grid, axes);
    int cells = (int) NumericArray.count(grid);
    int[] filledBy = new int[cells];
    Arrays.fill(filledBy, -1);
    for (int n = 0; n < count; n++) {
      int cell = 0;
      for (StoredAxis axis : axes) {
        cell = cell * axis.count() + axis.indices()[n];
      }
      if (filledBy[cell] >= 0) {
        throw FileErrors.of(
            "wrong-shape",
            describeSample.apply(n)
                + " repeats the cell of "
                + describeSample.apply(filledBy[cell]));
      }
      filledBy[cell] = n;
    }
    int[] shape = array.shape();
    NumericArray result =
        NumericArray.allocate(
            Stream.of(
                    Arrays.stream(shape, 0, from).asLongStream(),
                    Arrays.stream(grid),
                    Arrays.stream(shape, to, shape.length).asLongStream())
                .flatMapToLong(sizes -> sizes)
                .toArray(),
            true);
    int inner = array.count(to, shape.length);
    for (int i = 0; i < result.re().length; i++) {
      int sample = filledBy[i / inner % cells];
      int source = (i / inner / cells * count + sample) * inner + i % inner;
      result.re()[i] = sample < 0 ? Double.NaN : array.re()[source];
      result.im()[i] = sample < 0 ? Double.NaN : array.im()[source];
    }
    return result;
  }

  /**
   * Checks that the samples fill their grid. Plain indices must fill it completely, because they
   * cannot tell a truncated file from a smaller grid.
   */
  private void checkFilled(int count, long[] grid, List<StoredAxis> axes) {
    double cells = NumericArray.count(grid);
    if (count >= cells) {
      return;
    }
    String shortfall =
        "the " + count + " samples do not fill their grid of " + NumericArray.describe(grid);
    if (!isFilled(count, cells) || axes.stream().allMatch(StoredAxis::areIndices)) {
      throw FileErrors.of("wrong-shape", shortfall + "; is the file cut short?");
    }
    warnings.add(
        new Notice(
            "missing-samples",
            "echo",
            shortfall + ", so the other cells are dead; is the file cut short?"));
  }
}
