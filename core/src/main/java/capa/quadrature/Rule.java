package capa.quadrature;

import capa.scene.Interval;
import java.util.Arrays;

/** Nodes along one axis, ascending, with the square roots of their weights. */
@SuppressWarnings("ArrayRecordComponent")
public record Rule(double[] nodes, double[] rootWeights) {
  public int size() {
    return nodes.length;
  }

  /** Gauss-Legendre nodes of one order in each of several equal panels. */
  public static Rule gaussLegendre(Interval span, int panels, int order) {
    Rule unit = GaussLegendre.onUnitInterval(order);
    double half = span.length() / panels / 2;
    double rootHalf = Math.sqrt(half);
    Rule rule = new Rule(new double[panels * order], new double[panels * order]);
    for (int panel = 0; panel < panels; panel++) {
      double centre = span.min() + (2 * panel + 1) * half;
      for (int i = 0; i < order; i++) {
        rule.nodes[panel * order + i] = centre + half * unit.nodes[i];
        rule.rootWeights[panel * order + i] = rootHalf * unit.rootWeights[i];
      }
    }
    return rule;
  }

  /** Evenly spaced nodes of equal weight. */
  public static Rule uniform(double centre, int count, double spacing, double weight) {
    Rule rule = new Rule(new double[count], new double[count]);
    Arrays.setAll(rule.nodes, i -> centre + (i - (count - 1) / 2.0) * spacing);
    Arrays.fill(rule.rootWeights, Math.sqrt(weight));
    return rule;
  }

  /** The sum of the weights. */
  public double length() {
    return Arrays.stream(rootWeights).map(root -> root * root).sum();
  }

  public Rule slice(int from, int count) {
    return new Rule(
        Arrays.copyOfRange(nodes, from, from + count),
        Arrays.copyOfRange(rootWeights, from, from + count));
  }

  /** The distance between neighbours, if the nodes are evenly spaced. */
  public double spacing() {
    return (nodes[size() - 1] - nodes[0]) / (size() - 1);
  }

  /**
   * The length that the nodes span, with half a spacing beyond each end. For a discrete array it
   * exceeds the sum of the weights.
   */
  public double extent() {
    return spacing() * size();
  }

  /** The interval from the first node to the last. */
  public Interval hull() {
    return new Interval(nodes[0], nodes[size() - 1]);
  }

  /** Halfway between the outermost nodes. */
  public double centre() {
    return (nodes[0] + nodes[size() - 1]) / 2;
  }
}
