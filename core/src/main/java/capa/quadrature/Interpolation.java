package capa.quadrature;

import capa.matrix.RealMatrix;
import capa.scene.Interval;
import java.util.Arrays;
import java.util.Optional;

/**
 * A rule of few nodes that stands in for one of many, for polynomials of a low degree.
 *
 * @param coarse gives the same sum for such a polynomial as the fine rule does
 * @param matrix a row for each fine node, which gives the value there from those at the coarse ones
 */
public record Interpolation(Rule coarse, RealMatrix matrix) {

  /**
   * Builds the rule on this many Chebyshev points. The result is empty if a weight would not be
   * positive.
   */
  public static Optional<Interpolation> of(Rule fine, int order) {
    Interval span = fine.hull();
    double[] nodes = new double[order];
    Arrays.setAll(
        nodes, j -> span.centre() - span.length() / 2 * StrictMath.cos(Math.PI * j / (order - 1)));
    RealMatrix matrix = new RealMatrix(fine.size(), order);
    double[] weights = new double[order];
    double[] row = new double[order];
    for (int i = 0; i < fine.size(); i++) {
      lagrange(nodes, fine.nodes()[i], row);
      System.arraycopy(row, 0, matrix.entries(), i * order, order);
      for (int j = 0; j < order; j++) {
        weights[j] += fine.rootWeights()[i] * fine.rootWeights()[i] * row[j];
      }
    }
    if (!Arrays.stream(weights).allMatch(weight -> weight > 0)) {
      return Optional.empty();
    }
    Arrays.setAll(weights, j -> Math.sqrt(weights[j]));
    return Optional.of(new Interpolation(new Rule(nodes, weights), matrix));
  }

  /**
   * Evaluates each Lagrange polynomial at x, by the barycentric formula (Berrut and Trefethen, SIAM
   * Review 46, 2004).
   */
  private static void lagrange(double[] nodes, double x, double[] shares) {
    double sum = 0;
    for (int j = 0; j < nodes.length; j++) {
      double sign = (j % 2 == 0 ? 1 : -1) * (j == 0 || j == nodes.length - 1 ? 0.5 : 1);
      // If x is a node, this tiny distance gives that node the whole weight and avoids a division
      // by zero.
      shares[j] = sign / (x == nodes[j] ? 1e-200 : x - nodes[j]);
      sum += shares[j];
    }
    for (int j = 0; j < nodes.length; j++) {
      shares[j] /= sum;
    }
  }
}
