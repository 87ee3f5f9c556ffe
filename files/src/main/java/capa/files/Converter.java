package capa.files;

import capa.estimation.Recording;
import capa.matrix.ComplexMatrix;
import capa.scenario.Notice;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/** What a board's samples show of the analogue-to-digital converter that gave them. */
public final class Converter {
  /** Fewer samples than this could all be positive, or share one value, by chance. */
  private static final int MIN_SAMPLES = 16;

  /** The highest level of a rounded sine is up to 2.4 times as common as the next. */
  private static final int PILE_UP = 3;

  private Converter() {}

  /** A warning if a chirp's samples pile up at their highest or their lowest value. */
  public static List<Notice> clipping(Recording recording) {
    if (recording.times().sweepTimes().isEmpty()) {
      return List.of();
    }
    ComplexMatrix echo = recording.echo();
    long clipped = 0;
    for (double[] part : List.of(echo.re(), echo.im())) {
      clipped += piledUp(part, 1) + piledUp(part, -1);
    }
    return clipped == 0
        ? List.of()
        : List.of(
            Notice.of(
                "clipped",
                "recording.echo",
                "has %d values at the limits of the converter. Clipping adds false targets at multiples, sums and differences of the true ranges; lower the receivers' gain or the power",
                clipped));
  }

  /** How many values are the highest, for the sign 1, or 0 if that is no more than usual. */
  private static int piledUp(double[] values, int sign) {
    double top = Double.NEGATIVE_INFINITY;
    double next = top;
    int atTop = 0;
    int atNext = 0;
    for (double stored : values) {
      double value = sign * stored;
      if (value < next) {
        continue;
      }
      if (value > top) {
        next = top;
        atNext = atTop;
        top = value;
        atTop = 1;
      } else if (value == top) {
        atTop++;
      } else if (value >= next) {
        atNext = value == next ? atNext + 1 : 1;
        next = value;
      }
    }
    return top > 0 && atNext > 0 && atTop >= MIN_SAMPLES && atTop > PILE_UP * atNext ? atTop : 0;
  }

  /**
   * How to turn the frames of a cube into signed numbers, judging by its first. Whole numbers that
   * are never negative are either words in two's complement, which crowd at both ends of their
   * range, or in offset binary, which crowd in its middle.
   */
  static UnaryOperator<NumericArray> toSigned(NumericArray first, List<Notice> warnings) {
    Supplier<DoubleStream> values =
        () ->
            DoubleStream.concat(Arrays.stream(first.re()), Arrays.stream(first.im()))
                .filter(Double::isFinite);
    if (!values
        .get()
        .allMatch(value -> value >= 0 && value < 1 << 16 && value == Math.rint(value))) {
      return frame -> frame;
    }
    DoubleSummaryStatistics all = values.get().summaryStatistics();
    if (all.getCount() < MIN_SAMPLES || all.getMax() == all.getMin()) {
      return frame -> frame;
    }
    int bits = Math.getExponent(all.getMax()) + 1;
    double range = 1 << bits;
    long middle = values.get().filter(value -> Math.abs(value / range - 0.5) < 0.125).count();
    long ends = values.get().filter(value -> Math.abs(value / range - 0.5) > 0.375).count();
    // A strong sine in offset binary also lingers at the ends, but 16-bit words are seldom of that
    // kind.
    boolean wrapped =
        all.getMin() < range / 4 && (bits == 16 ? middle < ends : 100 * middle < ends);
    double offset = Math.scalb(1.0, Math.getExponent(all.getAverage() * Math.sqrt(2)));
    warnings.add(
        new Notice(
            "unsigned-samples",
            "recording.echo",
            "holds whole numbers that are never negative, so "
                + (wrapped
                    ? "they were read as signed words of " + bits + " bits"
                    : "the converter's offset of " + (long) offset + " was subtracted")));
    DoubleUnaryOperator signed =
        value -> wrapped ? (value < range / 2 ? value : value - range) : value - offset;
    return frame ->
        new NumericArray(
            frame.shape(),
            Arrays.stream(frame.re()).map(signed).toArray(),
            Arrays.stream(frame.im()).map(signed).toArray());
  }
}
