package capa.quadrature;

import capa.scene.Point;

/** Other nodes, listed several times over, as once for each pulse. */
public record RepeatedNodes(Nodes nodes, int repeats) implements Nodes {
  @Override
  public int count() {
    return nodes.count() * repeats;
  }

  @Override
  public double area() {
    return nodes.area() * repeats;
  }

  @Override
  public double uniformRootWeight() {
    return nodes.uniformRootWeight();
  }

  @Override
  public Point position(int node) {
    return nodes.position(node % nodes.count());
  }

  @Override
  public void copy(int first, int count, double[] x, double[] y, double[] z, double[] rootWeight) {
    int period = nodes.count();
    int head = Math.min(count, period - first % period);
    int known = Math.min(count, period);
    double[][] arrays = {x, y, z, rootWeight};
    // Nodes can only be copied to the start of an array, so those after the wrap come first and are
    // moved.
    nodes.copy(0, known - head, x, y, z, rootWeight);
    for (double[] array : arrays) {
      System.arraycopy(array, 0, array, head, known - head);
    }
    nodes.copy(first % period, head, x, y, z, rootWeight);
    for (double[] array : arrays) {
      for (int filled = known; filled < count; filled *= 2) {
        System.arraycopy(array, 0, array, filled, Math.min(filled, count - filled));
      }
    }
  }
}
