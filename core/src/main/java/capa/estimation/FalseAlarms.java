package capa.estimation;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Gamma;

/** How high noise alone reaches in a search. Gains are in units of one sample's noise. */
final class FalseAlarms {
  private static final int BISECTIONS = 60;

  private FalseAlarms() {}

  /**
   * The gain that noise exceeds anywhere in a search with at most this chance.
   *
   * @param cells the search's maxima at a level, for each unit of their chance to exceed it
   * @param terms how many gains each target has
   */
  static double threshold(DoubleUnaryOperator cells, int terms, double rate) {
    double low = 0;
    double high = 2.0 * terms + 1000;
    for (int i = 0; i < BISECTIONS; i++) {
      double level = (low + high) / 2;
      if (cells.applyAsDouble(level) * Gamma.regularizedGammaQ(terms, level) > rate) {
        low = level;
      } else {
        high = level;
      }
    }
    return high;
  }

  /** The gain that the highest of so many independent cells exceeds about one time in ten. */
  static double typicalPeak(long cells, int terms) {
    return threshold(level -> cells, terms, 0.1);
  }
}
