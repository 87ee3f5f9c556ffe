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
                - targets * (likelihood.gainCount() + likelihood.parameters().slopes() / 2.0));
    return new Residual(energy / (freedom * reception.noise()), freedom);
  }

  /**
   * Whether noise explains it: noise alone fails this Gamma-tail test less than once in a million.
   */
  boolean isNoise() {
    return ratio < 1 + 5 / Math.sqrt(freedom) + 9 / freedom;
  }

  /** The factor by which to widen a covariance. */
  double widening() {
    return isNoise() ? 1 : ratio;
  }
}
