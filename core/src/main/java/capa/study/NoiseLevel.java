package capa.study;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A summary of the Monte Carlo trials at one noise density, with 95 % confidence intervals.
 *
 * @param missed the number of trials that found too few targets. They count as outliers, and are
 *     left out of the error
 * @param accuracies of each quantity that was estimated
 * @param outliers the share of the trials that were outliers
 * @param coverage the share of the true positions that lay in their estimates' 99 % ellipsoids
 */
public record NoiseLevel(
    double noise,
    int trials,
    int missed,
    Map<Estimand, Accuracy> accuracies,
    Measured outliers,
    double coverage) {
  /** An error within this share of the bound counts as attaining it. */
  public static final double TOLERANCE = 0.15;

  /** The normal quantile of a 95 % interval. */
  private static final double Z = 1.96;

  /** Outliers that are rarer than this do not mark the threshold. */
  private static final double MIN_OUTLIER_RATE = 0.01;

  /** A value and its confidence interval. */
  public record Measured(double value, double low, double high) {
    Measured over(double divisor) {
      return new Measured(value / divisor, low / divisor, high / divisor);
    }

    public Measured root() {
      return new Measured(Math.sqrt(value), Math.sqrt(low), Math.sqrt(high));
    }
  }

  /** The mean squared error of one quantity of all targets together, and its bound. */
  public record Accuracy(double bound, Measured error) {
    public Measured ratio() {
      return error.over(bound);
    }
  }

  static NoiseLevel of(double noise, List<Trial> trials) {
    Map<Estimand, Accuracy> accuracies = new EnumMap<>(Estimand.class);
    trials
        .get(0)
        .bounds()
        .forEach(
            (estimand, bound) -> {
              Stream<Double> errors = trials.stream().flatMap(t -> t.error(estimand).stream());
              accuracies.put(
                  estimand, new Accuracy(bound, mean(errors.mapToDouble(e -> e).toArray())));
            });
    return new NoiseLevel(
        noise,
        trials.size(),
        (int) trials.stream().filter(trial -> trial.squaredErrors().isEmpty()).count(),
        accuracies,
        proportion(trials.stream().filter(Trial::outlier).count(), trials.size()),
        trials.stream().mapToDouble(Trial::coverage).sum() / trials.size());
  }

  public Accuracy accuracy(Estimand estimand) {
    return Objects.requireNonNull(accuracies.get(estimand));
  }

  /**
   * Finds the threshold, where the estimator stops attaining the bound. It is the first level, in
   * order of rising noise, with more error or outliers than chance explains. Among many levels one
   * may exceed the bound by chance, so the next must exceed it too.
   */
  public static Optional<NoiseLevel> threshold(List<NoiseLevel> levels) {
    return IntStream.range(0, levels.size())
        .filter(
            i ->
                levels.get(i).exceedsBound()
                    && levels.get(Math.min(i + 1, levels.size() - 1)).exceedsBound())
        .mapToObj(levels::get)
        .findFirst();
  }

  /** Whether there were enough trials to know each error within {@link #TOLERANCE}. */
  public boolean isPrecise() {
    return ratios().allMatch(ratio -> ratio.high() <= (1 + TOLERANCE) * ratio.value());
  }

  /** Whether an error is surely less than its bound, which only a biased estimator achieves. */
  public boolean undercutsBound() {
    return isPrecise() && ratios().anyMatch(ratio -> ratio.high() < 1 - TOLERANCE);
  }

  /** Whether chance cannot explain the excess over the bound, or the outliers. */
  public boolean exceedsBound() {
    return ratios().anyMatch(ratio -> ratio.low() > 1 + TOLERANCE)
        || outliers.low() > MIN_OUTLIER_RATE;
  }

  /** Each error over its bound. A quantity with a bound of zero is known, and is not judged. */
  private Stream<Measured> ratios() {
    return accuracies.values().stream().filter(each -> each.bound() > 0).map(Accuracy::ratio);
  }

  /**
   * The mean and its confidence interval. The interval is taken on the logarithm, since squared
   * errors are skewed and positive.
   */
  private static Measured mean(double[] values) {
    double mean = Arrays.stream(values).sum() / values.length;
    double relativeVariance =
        Arrays.stream(values).map(value -> Math.pow(value / mean - 1, 2)).sum()
            / (values.length - 1);
    double factor = Math.exp(Z * Math.sqrt(relativeVariance / values.length));
    return new Measured(mean, mean / factor, mean * factor);
  }

  /** A proportion with Wilson's score interval, which is valid at zero too. */
  private static Measured proportion(long count, int of) {
    double centre = (count + Z * Z / 2) / (of + Z * Z);
    double half = Z * Math.sqrt((double) count * (of - count) / of + Z * Z / 4) / (of + Z * Z);
    return new Measured(
        (double) count / of, count == 0 ? 0 : centre - half, count == of ? 1 : centre + half);
  }
}
