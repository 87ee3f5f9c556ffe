package capa.estimation;

import capa.matrix.ComplexMatrix;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The samples of an echo that hold no measurement: NaN, or exactly zero where chance would not give
 * so many zeros.
 *
 * @param filled the samples, with zeros for the dead ones; a column for each cell
 * @param live the cells that are worth keeping
 * @param silentRows those that are dead in every cell
 * @param samples how many samples are dead
 */
@SuppressWarnings("ArrayRecordComponent")
record DeadCells(ComplexMatrix filled, int[] live, int[] silentRows, int samples) {
  /** Zeros are dead if they are this many times as common as rounding would make them. */
  private static final double BEYOND_CHANCE = 10;

  /** Cells with a few dead samples are dropped too, if that costs no more than this share. */
  private static final double AFFORDABLE = 0.25;

  /** Whether any sample is NaN or exactly zero. */
  static boolean mayBeIn(ComplexMatrix values) {
    double[] re = values.re();
    double[] im = values.im();
    for (int i = 0; i < re.length; i++) {
      if (!(Math.abs(re[i]) + Math.abs(im[i]) > 0)) {
        return true;
      }
    }
    return false;
  }

  static DeadCells of(ComplexMatrix values, String field) {
    int cells = values.columns();
    if (!mayBeIn(values)) {
      return new DeadCells(values, IntStream.range(0, cells).toArray(), new int[0], 0);
    }
    boolean[] dead = new boolean[values.re().length];
    int missing = 0;
    int zeros = 0;
    for (int i = 0; i < dead.length; i++) {
      dead[i] = Double.isNaN(values.re()[i]) || Double.isNaN(values.im()[i]);
      missing += dead[i] ? 1 : 0;
      zeros += values.re()[i] == 0 && values.im()[i] == 0 ? 1 : 0;
    }
    if (missing == dead.length) {
      throw new RejectedException(new Notice("not-finite", field, "holds nothing but NaN"));
    }

    ComplexMatrix filled = values.times(1);
    for (int i = 0; i < dead.length; i++) {
      filled.re()[i] = dead[i] ? 0 : values.re()[i];
      filled.im()[i] = dead[i] ? 0 : values.im()[i];
    }
    boolean zerosAreDead = zeros > BEYOND_CHANCE * chanceZeros(filled);
    int[] inRow = new int[values.rows()];
    int[] inCell = new int[cells];
    for (int i = 0; i < dead.length; i++) {
      if (dead[i] || (zerosAreDead && filled.re()[i] == 0 && filled.im()[i] == 0)) {
        inRow[i / cells]++;
        inCell[i % cells]++;
      }
    }
    int[] silent = IntStream.range(0, inRow.length).filter(row -> inRow[row] == cells).toArray();
    int[] whole = IntStream.range(0, cells).filter(cell -> inCell[cell] == silent.length).toArray();
    int[] partial = IntStream.range(0, cells).filter(cell -> inCell[cell] < inRow.length).toArray();
    return new DeadCells(
        filled,
        whole.length >= (1 - AFFORDABLE) * partial.length ? whole : partial,
        silent,
        Arrays.stream(inRow).sum());
  }

  /**
   * How many samples would round to zero. If they are counted in whole steps, zero is about as
   * common as each of its eight neighbours.
   */
  private static double chanceZeros(ComplexMatrix values) {
    double step = Double.POSITIVE_INFINITY;
    for (double[] parts : List.of(values.re(), values.im())) {
      for (double part : parts) {
        step = part == 0 ? step : Math.min(step, Math.abs(part));
      }
    }
    double count = values.re().length;
    int near = 0;
    for (int i = 0; i < count; i++) {
      double size = Math.max(Math.abs(values.re()[i]), Math.abs(values.im()[i]));
      near += size > 0 && size < 1.5 * step ? 1 : 0;
    }
    return Double.isFinite(step) ? near / 8.0 : count;
  }

  /** The rows that are not dead in every cell. */
  int[] heardRows() {
    return IntStream.range(0, filled.rows())
        .filter(row -> Arrays.binarySearch(silentRows, row) < 0)
        .toArray();
  }

  /** These rows of the cells that are worth keeping. */
  ComplexMatrix kept(int[] rows) {
    return samples == 0 ? filled : filled.select(rows, live);
  }

  /** None if no sample is dead. */
  List<Notice> warnings(String field, String cell) {
    int dropped = filled.columns() - live.length;
    int all = filled.re().length;
    if (samples == 0) {
      return List.of();
    }
    return List.of(
        dropped > 0
            ? Notice.of(
                "dead-cells",
                field,
                "has %d dead %s of %d, which hold NaN or exactly 0 and were left out; check their wiring or the export",
                dropped,
                dropped == 1 ? cell : cell + "s",
                filled.columns())
            : Notice.of(
                "dead-cells",
                field,
                "has %d dead samples of %d, which hold NaN or exactly 0 and tell nothing; check the instrument or the export",
                samples,
                all));
  }
}
