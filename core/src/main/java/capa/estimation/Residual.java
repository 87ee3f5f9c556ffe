package capa.estimation;

/**
 * What a fit leaves unexplained.
 *
 * @param ratio its energy over that of the stated noise
 * @param freedom the complex samples that the fit has not used up
 */
record Residual(double ratio, double freedom) {
  static Residual of(Likelihood likelihood, double energy, int targets) {
    Reception reception = likelihood.reception();
    double freedom =
        Math.max(
            1,
            reception.sampleCount()
                - targets * (likelihood.gainCount() + likelihood.parameters().derivatives() / 2.0));
    return new Residual(energy / (freedom * reception.noise()), freedom);
  }

  /**
   * Whether noise explains it: noise alone fails this Gamma-tail test less than once in a million.
   */
  boolean isNoise() {
    return ratio < 1 + 5 / Math.sqrt(freedom) + 9 / freedom;
  }

  /** Whether the stated noise is over twice what is left, and not by chance. */
  boolean isBelowNoise() {
    return ratio > 0 && ratio < Math.min(0.5, Math.exp(-6 / Math.sqrt(freedom) - 14 / freedom));
  }

  /**
   * A threshold for the stated noise, raised to one for the noise that is left. A variance that is
   * estimated from n samples gives a peak the tail (1 + t/n)^−n in place of e^−t.
   */
  double raised(double threshold) {
    return isNoise()
        ? threshold * Math.max(1, ratio)
        : freedom * Math.expm1(threshold / freedom) * ratio;
  }

  /** The factor by which to widen a covariance. */
  double widening() {
    return isNoise() ? 1 : ratio;
  }
}
