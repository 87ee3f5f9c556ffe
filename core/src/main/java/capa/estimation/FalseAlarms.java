package capa.estimation;

/** How high noise alone reaches in a search. Gains are in units of one sample's noise. */
final class FalseAlarms {
  private static final int ITERATIONS = 20;

  private FalseAlarms() {}

  /**
   * The gain that noise exceeds anywhere in front of the aperture with at most this chance.
   *
   * <p>A smooth complex Gaussian field has about V (t/π)^(n/2) e^(−t) maxima above t, where V is
   * its n-dimensional volume in the measure of {@link Resolution} (Adler and Taylor, Random Fields
   * and Geometry). Each dimension is given one more cell for its edges, and the paraxial measure is
   * an upper limit, so the threshold errs high.
   */
  static double threshold(Reception recording, double nearestRange, double rate) {
    double k = recording.wavenumber();
    double width = recording.grid().x().extent();
    double height = recording.grid().y().extent();
    double[] extents = {
      2 * k * width / Math.sqrt(12),
      2 * k * height / Math.sqrt(12),
      k * Math.hypot(width * width, height * height) / Math.sqrt(720) / nearestRange
    };
    double level = 10;
    for (int i = 0; i < ITERATIONS; i++) {
      double cells = 1;
      for (double extent : extents) {
        cells *= 1 + extent * Math.sqrt(level / Math.PI);
      }
      level = Math.log(cells / rate * gammaFactor(level, recording.snapshots()));
    }
    return level;
  }

  /** The gain that the highest of so many independent cells exceeds about one time in ten. */
  static double typicalPeak(long cells, int snapshots) {
    double level = 10;
    for (int i = 0; i < ITERATIONS; i++) {
      level = Math.log(10.0 * cells * gammaFactor(level, snapshots));
    }
    return level;
  }

  /** The tail of a sum of unit exponentials, over e^(−level). */
  private static double gammaFactor(double level, int terms) {
    double sum = 1;
    for (int i = terms - 1; i > 0; i--) {
      sum = 1 + sum * level / i;
    }
    return sum;
  }
}
