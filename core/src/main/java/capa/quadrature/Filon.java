package capa.quadrature;

import capa.matrix.ComplexMatrix;
import capa.matrix.RealMatrix;
import java.util.Arrays;

/**
 * Filon's rule along one axis. It gives factors for the Gauss-Legendre weights, with which n nodes
 * on [−1, 1] integrate f(x) exp(jωx) exactly for any ω, if f is a polynomial of a degree below n.
 *
 * <p>Such an f is orthogonal to all but the first n terms of the wave's Legendre series, Σ (2l + 1)
 * jˡ j_l(ω) P_l(x), and the nodes integrate those terms exactly. So a node's factor is the
 * truncated series divided by the wave (Bakhvalov and Vasil'eva, 1968).
 */
public final class Filon {
  /** A series has converged if its next term is below this. */
  private static final double ROUNDING = 1e-16;

  private final double[] nodes;
  private final int order;

  /** The factors at −x are the conjugates of those at x, so only half of them are summed. */
  private final int half;

  public Filon(int order) {
    this.order = order;
    nodes = GaussLegendre.onUnitInterval(order).nodes();
    half = (order + 1) / 2;
  }

  /**
   * Computes a row of factors for each pair m &lt; n of waves with m below {@code leading}, in that
   * order. A pair's ω is the rate of n minus that of m.
   */
  public ComplexMatrix factors(double[] rates, int leading) {
    int pairs = pairsBefore(leading, rates.length);
    ComplexMatrix series = new ComplexMatrix(pairs, order);
    boolean[] converged = new boolean[pairs];
    double[] bessel = new double[order + 1];
    for (int m = 0, pair = 0; m < leading; m++) {
      for (int n = m + 1; n < rates.length; n++, pair++) {
        converged[pair] = expand(rates[n] - rates[m], bessel, series, pair);
      }
    }
    ComplexMatrix sums = legendre().premultipliedBy(series);
    ComplexMatrix waves = waves(rates);
    ComplexMatrix factors = new ComplexMatrix(pairs, order);
    for (int m = 0, pair = 0; m < leading; m++) {
      for (int n = m + 1; n < rates.length; n++, pair++) {
        if (converged[pair]) {
          // With factors of exactly 1, close targets get a true Gram matrix, whose rounding errors
          // cancel.
          Arrays.fill(factors.re(), pair * order, (pair + 1) * order, 1);
        } else {
          divide(sums, pair, waves, m, n, factors);
        }
      }
    }
    return factors;
  }

  /** How many pairs m < n of {@code count} points have m below {@code leading}. */
  public static int pairsBefore(int leading, int count) {
    return leading * (2 * count - leading - 1) / 2;
  }

  /**
   * Fills a row with a wave's Legendre coefficients, and tells whether the series has converged.
   */
  private boolean expand(double omega, double[] bessel, ComplexMatrix series, int row) {
    sphericalBessel(Math.abs(omega), bessel);
    for (int l = 0; l < order; l++) {
      double term = (l % 4 < 2 ? 1 : -1) * (2 * l + 1) * bessel[l];
      if (l % 2 == 0) {
        series.re()[row * order + l] = term;
      } else {
        series.im()[row * order + l] = omega < 0 ? -term : term;
      }
    }
    return Math.abs(omega) < order && (2 * order + 1) * bessel[order] < ROUNDING;
  }

  /**
   * Computes the spherical Bessel functions j_l(x). The upward recurrence is stable as far as l =
   * x. Beyond that, the ratios of neighbours come from a continued fraction, which starts so far
   * out that its first value does not matter.
   */
  private static void sphericalBessel(double x, double[] values) {
    int last = values.length - 1;
    int turn = (int) Math.min(last, x);
    values[0] = x == 0 ? 1 : StrictMath.sin(x) / x;
    double inverse = 1 / x;
    double below = turn > 0 ? StrictMath.cos(x) * inverse : 0;
    for (int l = 1; l <= turn; l++) {
      values[l] = (2 * l - 1) * inverse * values[l - 1] - below;
      below = values[l - 1];
    }
    if (turn < last) {
      double ratio = 0;
      for (int l = Math.max(last, turn + 20 + turn / 4) + 20; l > turn; l--) {
        ratio = x / (2 * l + 1 - x * ratio);
        values[Math.min(l, last)] = ratio;
      }
      for (int l = turn + 1; l <= last; l++) {
        values[l] *= values[l - 1];
      }
    }
  }

  /** The Legendre polynomials P_l at the first half of the nodes, with a row for each l. */
  private RealMatrix legendre() {
    int width = RealMatrix.paddedWidth(half);
    RealMatrix table = new RealMatrix(order, width);
    double[] values = table.entries();
    Arrays.fill(values, 0, half, 1);
    for (int l = 1; l < order; l++) {
      double share = (l - 1.0) / l;
      int twoDown = Math.max(0, l - 2) * width;
      for (int i = 0; i < half; i++) {
        double product = nodes[i] * values[(l - 1) * width + i];
        values[l * width + i] = product + share * (product - values[twoDown + i]);
      }
    }
    return table;
  }

  /** Each wave at the first half of the nodes. */
  private ComplexMatrix waves(double[] rates) {
    ComplexMatrix waves = new ComplexMatrix(rates.length, half);
    for (int n = 0; n < rates.length; n++) {
      for (int i = 0; i < half; i++) {
        waves.re()[n * half + i] = StrictMath.cos(rates[n] * nodes[i]);
        waves.im()[n * half + i] = StrictMath.sin(rates[n] * nodes[i]);
      }
    }
    return waves;
  }

  /** Computes a pair's factors, which are its truncated series times wave m divided by wave n. */
  private void divide(
      ComplexMatrix sums, int pair, ComplexMatrix waves, int m, int n, ComplexMatrix factors) {
    double[] cos = waves.re();
    double[] sin = waves.im();
    for (int i = 0; i < half; i++) {
      double turnRe = cos[m * half + i] * cos[n * half + i] + sin[m * half + i] * sin[n * half + i];
      double turnIm = sin[m * half + i] * cos[n * half + i] - cos[m * half + i] * sin[n * half + i];
      double sumRe = sums.re()[pair * sums.columns() + i];
      double sumIm = sums.im()[pair * sums.columns() + i];
      int mirrored = (pair + 1) * order - 1 - i;
      factors.re()[mirrored] = sumRe * turnRe - sumIm * turnIm;
      factors.im()[mirrored] = -(sumRe * turnIm + sumIm * turnRe);
      factors.re()[pair * order + i] = factors.re()[mirrored];
      factors.im()[pair * order + i] = -factors.im()[mirrored];
    }
  }
}
