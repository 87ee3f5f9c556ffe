package capa.model;

import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import java.util.Arrays;
import java.util.List;

/**
 * The part of an echo that does not change over the pulses: its mean in each channel at each
 * frequency. It holds the static clutter, and a radar's own <em>leakage</em>, which goes from its
 * transmitters to its receivers by short paths that differ from channel to channel. A short path
 * changes slowly with frequency, so the leakage is a polynomial in each channel.
 */
public final class StaticEcho {
  /** A path of d cells needs π d terms, and this many more to leave 60 dB less. */
  private static final int SPARE_TERMS = 7;

  /** A term that holds under this many times its share of the noise is not worth fitting. */
  private static final double SIGNIFICANT = 3;

  /** Missing samples are filled in from the fit so many times, as in expectation-maximisation. */
  private static final int FILLINGS = 30;

  private final Measurements data;

  /** A row for each frequency and a column for each channel. */
  private final ComplexMatrix mean;

  /** The number of samples in each of those means. */
  private final double[] counts;

  private StaticEcho(Measurements data, ComplexMatrix mean, double[] counts) {
    this.data = data;
    this.mean = mean;
    this.counts = counts;
  }

  /** That of an echo with one snapshot. */
  public static StaticEcho of(Measurements data) {
    int channels = data.channels().count();
    int pulses = data.times().pulseCount();
    ComplexMatrix mean = new ComplexMatrix(data.frequencyCount(), channels);
    double[] counts = new double[mean.re().length];
    Arrays.fill(counts, data.weights().isEmpty() ? pulses : 0);
    for (int row = 0; row < data.weights().size(); row++) {
      for (int c = 0; c < channels; c++) {
        counts[row / pulses * channels + c] += data.weights().get(row)[c];
      }
    }
    for (int f = 0; f < mean.rows(); f++) {
      ComplexMatrix samples = data.samples().get(f);
      addMean(samples.re(), channels, counts, mean.re(), f * channels);
      addMean(samples.im(), channels, counts, mean.im(), f * channels);
    }
    return new StaticEcho(data, mean, counts);
  }

  /** Writes the mean of a matrix's rows into the means from an index on. */
  private static void addMean(
      double[] rows, int width, double[] counts, double[] means, int first) {
    for (int c = 0; c < width; c++) {
      double sum = 0;
      for (int i = c; i < rows.length; i += width) {
        sum += rows[i];
      }
      means[first + c] = sum / Math.max(1, counts[first + c]);
    }
  }

  /** The number of terms that suffices for any leakage within so many range cells. */
  public static int maxLeakageTerms(double cells) {
    return (int) (Math.PI * cells) + SPARE_TERMS;
  }

  /** Its energy in all pulses together. */
  public double energy() {
    double energy = 0;
    for (int i = 0; i < counts.length; i++) {
      energy += counts[i] * (mean.re()[i] * mean.re()[i] + mean.im()[i] * mean.im()[i]);
    }
    return energy;
  }

  /**
   * How many terms the leakage within so many range cells needs. The terms of a path of d cells
   * rise up to the degree π d, and then fall quickly. So the leakage ends where they reach the
   * noise or, if a target further out makes them rise again, where they were least.
   */
  public int leakageTerms(double cells, double noise) {
    int most = Math.min(mean.rows() / 2, maxLeakageTerms(cells));
    ComplexMatrix coefficients = coefficients(basis(most + 2));
    double[] energies = coefficients.transpose().columnEnergies();
    RealVectors.scale(energies, Arrays.stream(counts).sum() / mean.columns());
    double floor = (2 * mean.columns() + SIGNIFICANT * Math.sqrt(2 * mean.columns())) * noise;
    int best = 0;
    for (int terms = 0; terms + 1 < energies.length; terms++) {
      // Even and odd terms take turns, so they are judged in pairs.
      double next = energies[terms] + energies[terms + 1];
      if (next < floor) {
        return terms;
      }
      if (terms > Math.PI * cells - 1 && terms > 0 && energies[terms + 1] > energies[terms - 1]) {
        break;
      }
      best = next < energies[best] + energies[best + 1] ? terms : best;
    }
    return best;
  }

  /** The leakage, as the least-squares fit of so many polynomials in each channel. */
  public StaticEcho leakage(int terms) {
    ComplexMatrix basis = basis(terms);
    return new StaticEcho(data, basis.transpose().times(coefficients(basis)), counts);
  }

  /** A row for each polynomial, whose mean square is 1. */
  private ComplexMatrix basis(int terms) {
    PolynomialBasis polynomials = PolynomialBasis.over(data.wavenumbers());
    ComplexMatrix basis = new ComplexMatrix(Math.min(terms, polynomials.size(terms)), mean.rows());
    for (int term = 0; term < basis.rows(); term++) {
      System.arraycopy(polynomials.values(term), 0, basis.re(), term * mean.rows(), mean.rows());
    }
    return basis;
  }

  private ComplexMatrix coefficients(ComplexMatrix basis) {
    ComplexMatrix coefficients = basis.times(mean).times(1.0 / mean.rows());
    boolean gaps = Arrays.stream(counts).anyMatch(count -> count == 0);
    for (int pass = 0; gaps && pass < FILLINGS; pass++) {
      ComplexMatrix filled = basis.transpose().times(coefficients);
      for (int i = 0; i < counts.length; i++) {
        filled.re()[i] = counts[i] > 0 ? mean.re()[i] : filled.re()[i];
        filled.im()[i] = counts[i] > 0 ? mean.im()[i] : filled.im()[i];
      }
      coefficients = basis.times(filled).times(1.0 / mean.rows());
    }
    return coefficients;
  }

  /**
   * The sum of its paths in range cells, each times its energy, from the slope of its phase over
   * the band. It is negative if the echo has the other sign.
   */
  public double delayMoment() {
    int channels = mean.columns();
    double turn = 0;
    for (int i = channels; i < counts.length; i++) {
      turn +=
          counts[i]
              * (mean.re()[i] * mean.im()[i - channels] - mean.im()[i] * mean.re()[i - channels]);
    }
    List<Double> wavenumbers = data.wavenumbers();
    return turn * mean.rows() / Math.copySign(2 * Math.PI, wavenumbers.get(1) - wavenumbers.get(0));
  }

  /** The same plus a multiple of another on the same axes. */
  public StaticEcho plus(double factor, StaticEcho other) {
    return new StaticEcho(data, mean.plus(factor, other.mean), counts);
  }

  /** An echo on the same axes without it. */
  public Measurements removedFrom(Measurements echo) {
    return echo.with(echo.map(mean.rows(), f -> removedFrom(echo.samples().get(f), f)));
  }

  private ComplexMatrix removedFrom(ComplexMatrix samples, int frequency) {
    int channels = mean.columns();
    double[] re = samples.re().clone();
    double[] im = samples.im().clone();
    for (int row = 0, i = 0; row < samples.rows(); row++) {
      double[] weights = data.weightsOf(frequency, row);
      for (int c = 0, at = frequency * channels; c < channels; c++, at++, i++) {
        double weight = weights.length == 0 ? 1 : weights[c];
        re[i] -= weight * mean.re()[at];
        im[i] -= weight * mean.im()[at];
      }
    }
    return new ComplexMatrix(samples.rows(), channels, re, im);
  }
}
