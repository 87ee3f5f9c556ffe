package capa.quadrature;

import capa.scene.Point;
import java.util.Arrays;
import java.util.List;

/** Nodes of equal weight, anywhere. */
@SuppressWarnings("ArrayRecordComponent")
public record NodeList(double[] xs, double[] ys, double[] zs, double uniformRootWeight)
    implements Nodes {

  public static NodeList of(List<Point> points, double rootWeight) {
    return new NodeList(
        points.stream().mapToDouble(Point::x).toArray(),
        points.stream().mapToDouble(Point::y).toArray(),
        points.stream().mapToDouble(Point::z).toArray(),
        rootWeight);
  }

  @Override
  public int count() {
    return xs.length;
  }

  @Override
  public double area() {
    return count() * uniformRootWeight * uniformRootWeight;
  }

  @Override
  public Point position(int node) {
    return new Point(xs[node], ys[node], zs[node]);
  }

  @Override
  public void copy(int first, int count, double[] x, double[] y, double[] z, double[] rootWeight) {
    System.arraycopy(xs, first, x, 0, count);
    System.arraycopy(ys, first, y, 0, count);
    System.arraycopy(zs, first, z, 0, count);
    Arrays.fill(rootWeight, 0, count, uniformRootWeight);
  }
}
