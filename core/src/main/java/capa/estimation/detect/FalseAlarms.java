package capa.estimation.detect;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.hipparchus.special.Gamma;

/**
 * The threshold that keeps the chance of a false alarm anywhere in a search at a set rate.
 *
 * <p>A smooth complex Gaussian field has about V (t/π)^(n/2) e^(−t) maxima above t, where V is its
 * n-dimensional volume in the metric of {@link Resolution} (Adler and Taylor, Random Fields and
 * Geometry). Each dimension is given one more cell for its edges, so the count errs high.
 *
 * @param extents the lengths of the search's dimensions in that metric
 */
@SuppressWarnings("ArrayRecordComponent")
public record FalseAlarms(double[] extents, double rate) {
  private static final int BISECTIONS = 40;

  /** The threshold, in units of the noise's variance, for targets that have so many gains. */
  public double threshold(int gains) {
    double low = 0;
    double high = 2.0 * gains + 1000;
    for (int i = 0; i < BISECTIONS; i++) {
      double level = (low + high) / 2;
      double maxima = 1;
      for (double extent : extents) {
        maxima *= 1 + extent * Math.sqrt(level / Math.PI);
      }
      if (maxima * Gamma.regularizedGammaQ(gains, level) > rate) {
        low = level;
      } else {
        high = level;
      }
    }
    return high;
  }

  /** The same search with one more dimension. */
  public FalseAlarms with(double extent) {
    return new FalseAlarms(
        DoubleStream.concat(Arrays.stream(extents), DoubleStream.of(extent)).toArray(), rate);
  }

  /** The level that the highest of so many independent cells of noise exceeds one time in ten. */
  static double typicalPeak(long cells, int gains) {
    return new FalseAlarms(new double[0], 0.1 / cells).threshold(gains);
  }
}
