package capa.cli.study;

import java.util.Arrays;
import java.util.List;

/**
 * The trials at one noise density, summed up. Intervals are at 95 %.
 *
 * @param missed the trials that found too few targets; they are outliers, and have no part in the
 *     error
 * @param error the mean squared error of all positions together, in m²
 * @param outliers their share of the trials
 */
record NoiseLevel(
    double noise, int trials, int missed, double bound, Measured error, Measured outliers) {
  static final List<String> COLUMNS =
      List.of(
          "noise",
          "trials",
          "missed",
          "bound_m2",
          "mse_m2",
          "mse_low_m2",
          "mse_high_m2",
          "mse_over_bound",
          "outlier_share",
          "outlier_share_low",
          "outlier_share_high");

  /** How far from the bound an error still counts as on it. */
  static final double TOLERANCE = 0.15;

  private static final double Z = 1.96;

  /** A value and its confidence interval. */
  record Measured(double value, double low, double high) {
    Measured over(double divisor) {
      return new Measured(value / divisor, low / divisor, high / divisor);
    }

    Measured root() {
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

  Measured ratio() {
    return error.over(bound);
  }

  /** Whether chance cannot explain the distance from the bound, or the outliers. */
  boolean leavesBound() {
    return ratio().low() > 1 + TOLERANCE || ratio().high() < 1 - TOLERANCE || outliers.low() > 0.01;
  }

  List<Object> row() {
    return List.of(
        noise,
        trials,
        missed,
        bound,
        error.value(),
        error.low(),
        error.high(),
        ratio().value(),
        outliers.value(),
        outliers.low(),
        outliers.high());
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
