package capa.imaging;

import capa.scene.Point;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;

/** Points in one array. A million small objects would keep the garbage collector busy. */
final class PackedPoints extends AbstractList<Point> implements RandomAccess {
  private final double[] coordinates;

  private PackedPoints(int count) {
    coordinates = new double[3 * count];
  }

  static PackedPoints of(List<Point> points) {
    PackedPoints packed = new PackedPoints(points.size());
    for (int i = 0; i < points.size(); i++) {
      packed.coordinates[3 * i] = points.get(i).x();
      packed.coordinates[3 * i + 1] = points.get(i).y();
      packed.coordinates[3 * i + 2] = points.get(i).z();
    }
    return packed;
  }

  static PackedPoints joined(List<PackedPoints> runs) {
    PackedPoints all = new PackedPoints(runs.stream().mapToInt(List::size).sum());
    int at = 0;
    for (PackedPoints run : runs) {
      System.arraycopy(run.coordinates, 0, all.coordinates, at, run.coordinates.length);
      at += run.coordinates.length;
    }
    return all;
  }

  @Override
  public Point get(int index) {
    return new Point(
        coordinates[3 * index], coordinates[3 * index + 1], coordinates[3 * index + 2]);
  }

  @Override
  public int size() {
    return coordinates.length / 3;
  }
}
