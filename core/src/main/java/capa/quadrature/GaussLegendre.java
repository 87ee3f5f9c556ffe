package capa.quadrature;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Gauss-Legendre rules on [−1, 1]. */
final class GaussLegendre {
  /** Rules up to this order are cached for good, which takes at most 8 MB. */
  private static final int SMALL = 1024;

  /** This many larger rules are cached too, since a job asks for each several times. */
  private static final int MAX_LARGE = 16;

  private static final int NEWTON_STEPS = 5;
  private static final Map<Integer, Rule> SMALL_CACHE = new ConcurrentHashMap<>();
  private static final Map<Integer, Rule> LARGE_CACHE = new ConcurrentHashMap<>();

  private GaussLegendre() {}

  static Rule onUnitInterval(int order) {
    if (LARGE_CACHE.size() > MAX_LARGE) {
      LARGE_CACHE.clear();
    }
    return (order <= SMALL ? SMALL_CACHE : LARGE_CACHE)
        .computeIfAbsent(order, GaussLegendre::compute);
  }

  /**
   * Finds the roots of the Legendre polynomial by Newton's method, from Tricomi's estimates. It
   * works on all roots at once, so that the recurrence vectorises.
   */
  private static Rule compute(int order) {
    int half = (order + 1) / 2;
    double[] roots = new double[half];
    double shrink = 1 - (order - 1.0) / (8.0 * order * order * order);
    Arrays.setAll(roots, i -> shrink * StrictMath.cos(Math.PI * (i + 0.75) / (order + 0.5)));
    double[] derivatives = new double[half];
    for (int step = 0; step < NEWTON_STEPS; step++) {
      improve(order, roots, derivatives);
    }
    Rule rule = new Rule(new double[order], new double[order]);
    for (int i = 0; i < half; i++) {
      double rootWeight = Math.sqrt(2 / (1 - roots[i] * roots[i])) / Math.abs(derivatives[i]);
      rule.nodes()[i] = -roots[i];
      rule.nodes()[order - 1 - i] = roots[i];
      rule.rootWeights()[i] = rootWeight;
      rule.rootWeights()[order - 1 - i] = rootWeight;
    }
    return rule;
  }

  private static void improve(int order, double[] roots, double[] derivatives) {
    double[] lower = new double[roots.length];
    Arrays.fill(lower, 1);
    double[] value = roots.clone();
    for (int degree = 2; degree <= order; degree++) {
      raise(degree, roots, value, lower);
      double[] raised = lower;
      lower = value;
      value = raised;
    }
    for (int i = 0; i < roots.length; i++) {
      derivatives[i] = order * (roots[i] * value[i] - lower[i]) / (roots[i] * roots[i] - 1);
      roots[i] -= value[i] / derivatives[i];
    }
  }

  /** Bonnet's recurrence: replaces the polynomial two degrees down by the one of this degree. */
  private static void raise(int degree, double[] x, double[] oneDown, double[] twoDown) {
    double share = (degree - 1.0) / degree;
    for (int i = 0; i < x.length; i++) {
      double product = x[i] * oneDown[i];
      twoDown[i] = product + share * (product - twoDown[i]);
    }
  }
}
