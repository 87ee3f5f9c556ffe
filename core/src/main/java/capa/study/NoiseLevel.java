package capa.study;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The trials at one noise density, summed up. Intervals are at 95 %.
 *
 * @param missed the trials that found too few targets; they are outliers, and have no part in the
 *     error
 * @param error the mean squared error of all positions together, in m²
 * @param outliers their share of the trials
 */
public record NoiseLevel(
    double noise, int trials, int missed, double bound, Measured error, Measured outliers) {
  /** How far from the bound an error still counts as on it. */
  public static final double TOLERANCE = 0.15;

  /** The normal quantile of a 95 % interval. */
  private static final double Z = 1.96;

  /** Outliers that are rarer than this make no threshold. */
  private static final double RARE = 0.01;

  /** A value and its confidence interval. */
  public record Measured(double value, double low, double high) {
    Measured over(double divisor) {
      return new Measured(value / divisor, low / divisor, high / divisor);
    }

    public Measured root() {
      return new Measured(Math.sqrt(value), Math.sqrt(low), Math.sqrt(high));
    }
  }

  static NoiseLevel of(double noise, List<Trial> trials) {
    double[] errors =
        trials.stream().mapToDouble(Trial::squaredError).filter(Double::isFinite).toArray();
    return new NoiseLevel(
        noise,
        trials.size(),
        trials.size() - errors.length,
        trials.get(0).bound(),
        mean(errors),
        share(trials.stream().filter(Trial::outlier).count(), trials.size()));
  }

  public Measured ratio() {
    return error.over(bound);
  }

  /**
   * The first level, of some in order of rising noise, with more error or outliers than chance
   * explains. Among many levels one may be off by chance, so the next must be off too.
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

  /** Whether there were trials enough to tell the error within {@link #TOLERANCE}. */
  public boolean isPrecise() {
    return error.high() <= (1 + TOLERANCE) * error.value();
  }

  /** Whether the error is surely less than the bound, which only a biased estimator achieves. */
  public boolean undercutsBound() {
    return isPrecise() && ratio().high() < 1 - TOLERANCE;
  }

  /** Whether chance cannot explain the excess over the bound, or the outliers. */
  public boolean exceedsBound() {
    return ratio().low() > 1 + TOLERANCE || outliers.low() > RARE;
  }

  /** The interval is taken on the logarithm, since squared errors are skewed and positive. */
  private static Measured mean(double[] values) {
    double mean = Arrays.stream(values).sum() / values.length;
    double relativeVariance =
        Arrays.stream(values).map(value -> Math.pow(value / mean - 1, 2)).sum()
            / (values.length - 1);
    double factor = Math.exp(Z * Math.sqrt(relativeVariance / values.length));
    return new Measured(mean, mean / factor, mean * factor);
  }

  /** Wilson's interval, which holds at zero too. */
  private static Measured share(long count, int of) {
    double centre = (count + Z * Z / 2) / (of + Z * Z);
    double half = Z * Math.sqrt((double) count * (of - count) / of + Z * Z / 4) / (of + Z * Z);
    return new Measured(
        (double) count / of, count == 0 ? 0 : centre - half, count == of ? 1 : centre + half);
  }
}
