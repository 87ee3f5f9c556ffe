package capa.quadrature;

import capa.matrix.RealVectors;
import capa.scene.Point;

/**
 * Other nodes, each with its root weight multiplied by a factor. A factor of 0 leaves a node out.
 */
@SuppressWarnings("ArrayRecordComponent")
public record WeightedNodes(Nodes nodes, double[] factors) implements Nodes {
  @Override
  public int count() {
    return nodes.count();
  }

  @Override
  public double area() {
    return nodes.area() * RealVectors.dot(factors, factors) / count();
  }

  @Override
  public double uniformRootWeight() {
    return nodes.uniformRootWeight();
  }

  @Override
  public Point position(int node) {
    return nodes.position(node);
  }

  @Override
  public void copy(int first, int count, double[] x, double[] y, double[] z, double[] rootWeight) {
    nodes.copy(first, count, x, y, z, rootWeight);
    for (int i = 0; i < count; i++) {
      rootWeight[i] *= factors[first + i];
    }
  }
}
