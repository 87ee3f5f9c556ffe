package capa.plots;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** An axis fitted to its data: where values fall, and its ticks. */
final class FittedAxis {
  private static final int TICKS = 6;
  private static final double MARGIN = 0.04;

  private final boolean logarithmic;
  private final double low;
  private final double high;

  /** A tick without a label is a minor one. */
  record Tick(double fraction, String label) {}

  FittedAxis(Scale scale, DoubleStream data, boolean padded) {
    logarithmic = scale.logarithmic();
    DoubleSummaryStatistics range =
        data.filter(scale::shows).map(this::transform).summaryStatistics();
    double from =
        Double.isNaN(scale.min())
            ? range.getCount() == 0 ? 0 : range.getMin()
            : transform(scale.min());
    double to =
        Double.isNaN(scale.max())
            ? range.getCount() == 0 ? 1 : range.getMax()
            : transform(scale.max());
    double size = Math.max(Math.abs(from), Math.abs(to));
    boolean flat = to - from <= 1e-12 * size;
    double margin =
        flat ? logarithmic || size == 0 ? 0.5 : 0.1 * size : padded ? MARGIN * (to - from) : 0;
    low = from - (flat || Double.isNaN(scale.min()) ? margin : 0);
    high = Math.max(from, to) + (flat || Double.isNaN(scale.max()) ? margin : 0);
  }

  double length() {
    return high - low;
  }

  /** A linear axis of this length with the same middle. */
  FittedAxis widenedTo(double length) {
    double middle = (low + high) / 2;
    return new FittedAxis(
        Scale.linear("").between(middle - length / 2, middle + length / 2),
        DoubleStream.empty(),
        false);
  }

  /** Where a value lies on the axis, from 0 at its start to 1 at its end. */
  double fraction(double value) {
    return (transform(value) - low) / (high - low);
  }

  List<Tick> ticks() {
    if (!logarithmic) {
      return evenTicks(low, high);
    }
    return high - low < 0.8 ? evenTicks(Math.pow(10, low), Math.pow(10, high)) : decadeTicks();
  }

  private double transform(double value) {
    return logarithmic ? Math.log10(value) : value;
  }

  private List<Tick> evenTicks(double from, double to) {
    double rough = (to - from) / TICKS;
    int exponent = (int) Math.floor(Math.log10(rough));
    double leading = rough / Math.pow(10, exponent);
    BigDecimal step =
        BigDecimal.valueOf(leading <= 1.2 ? 1 : leading <= 2.5 ? 2 : leading <= 6 ? 5 : 10)
            .scaleByPowerOfTen(exponent)
            .stripTrailingZeros();
    int magnitude = (int) Math.floor(Math.log10(Math.max(Math.abs(from), Math.abs(to))));
    List<Tick> ticks = new ArrayList<>();
    for (long i = (long) Math.ceil(from / step.doubleValue() - 1e-9);
        i <= to / step.doubleValue() + 1e-9;
        i++) {
      BigDecimal value = step.multiply(BigDecimal.valueOf(i));
      String label =
          i == 0
              ? "0"
              : Math.abs(magnitude) < 5
                  ? value.toPlainString()
                  : value.scaleByPowerOfTen(-magnitude).toPlainString() + "×" + power(magnitude);
      ticks.add(new Tick(fraction(value.doubleValue()), label.replace('-', '−')));
    }
    return ticks;
  }

  private List<Tick> decadeTicks() {
    int stride = (int) Math.ceil((high - low) / (TICKS + 2));
    boolean plain = low > -2.5 && high < 4.5;
    List<Tick> ticks = new ArrayList<>();
    for (int decade = (int) Math.floor(low); decade <= high; decade++) {
      for (int digit = 1; digit < (stride == 1 ? 10 : 2); digit++) {
        double fraction = (decade + Math.log10(digit) - low) / (high - low);
        boolean labelled =
            digit == 1
                ? Math.floorMod(decade, stride) == 0
                : high - low < 2 && (digit == 2 || digit == 5);
        String label =
            plain
                ? BigDecimal.valueOf(digit).scaleByPowerOfTen(decade).toPlainString()
                : (digit == 1 ? "" : digit + "×") + power(decade);
        if (fraction > -1e-9 && fraction < 1 + 1e-9) {
          ticks.add(new Tick(fraction, labelled ? label : ""));
        }
      }
    }
    return ticks;
  }

  private static String power(int exponent) {
    return "10" + Typeface.superscript(Integer.toString(exponent));
  }
}
