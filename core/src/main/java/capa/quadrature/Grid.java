package capa.quadrature;

import capa.scenario.GridSize;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.Arrays;

/** The product of two rules, in the plane z = 0. Node (i, j) has the index i · ny + j. */
public record Grid(Rule x, Rule y) implements Nodes {

  public static Grid gaussLegendre(Interval x, Interval y, GridSize order) {
    return new Grid(Rule.gaussLegendre(x, 1, order.nx()), Rule.gaussLegendre(y, 1, order.ny()));
  }

  /** The centres of equal cells that cover a rectangle. */
  public static Grid cells(Interval x, Interval y, GridSize size) {
    double width = x.length() / size.nx();
    double height = y.length() / size.ny();
    return new Grid(
        Rule.uniform(x.centre(), size.nx(), width, width),
        Rule.uniform(y.centre(), size.ny(), height, height));
  }

  @Override
  public int count() {
    return x.size() * y.size();
  }

  @Override
  public double area() {
    return x.length() * y.length();
  }

  @Override
  public double uniformRootWeight() {
    return x.rootWeights()[0] * y.rootWeights()[0];
  }

  @Override
  public Point position(int node) {
    return new Point(x.nodes()[node / y.size()], y.nodes()[node % y.size()], 0);
  }

  @Override
  public void copy(
      int first, int count, double[] toX, double[] toY, double[] toZ, double[] rootWeight) {
    double[] ys = y.nodes();
    double[] rootWeightsY = y.rootWeights();
    int i = first / ys.length;
    int j = first % ys.length;
    for (int node = 0; node < count; i++) {
      double rootWeightX = x.rootWeights()[i];
      int run = Math.min(ys.length - j, count - node);
      Arrays.fill(toX, node, node + run, x.nodes()[i]);
      System.arraycopy(ys, j, toY, node, run);
      for (int step = 0; step < run; step++) {
        rootWeight[node + step] = rootWeightX * rootWeightsY[j + step];
      }
      node += run;
      j = 0;
    }
    Arrays.fill(toZ, 0, count, 0);
  }

  public GridSize size() {
    return new GridSize(x.size(), y.size());
  }

  public Point centre() {
    return new Point(x.centre(), y.centre(), 0);
  }
}
