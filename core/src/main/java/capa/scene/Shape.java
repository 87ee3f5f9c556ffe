package capa.scene;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** The form of an array in its own coordinates, in metres. It faces along its own z axis. */
public sealed interface Shape {

  /** The least and greatest coordinate along one of the array's own axes. */
  Interval extent(Axis axis);

  /** The mean position. */
  default Point centre() {
    return new Point(extent(Axis.X).centre(), extent(Axis.Y).centre(), 0);
  }

  /** A surface in the plane z = 0, which {@link ArrayKind#DISCRETE} fills with elements. */
  record Rectangle(Interval x, Interval y) implements Shape {
    @Override
    public Interval extent(Axis axis) {
      return axis == Axis.X ? x : axis == Axis.Y ? y : new Interval(0, 0);
    }
  }

  /** Separate isotropic elements. */
  sealed interface Discrete extends Shape {
    /** How many elements there are. */
    int count();

    Point element(int index);

    default List<Point> elements() {
      return IntStream.range(0, count()).mapToObj(this::element).toList();
    }
  }

  /** Evenly spaced elements along x, centred. */
  record Line(int count, double spacing) implements Discrete {
    @Override
    public Point element(int index) {
      return new Point(centred(index, count, spacing), 0, 0);
    }

    @Override
    public Interval extent(Axis axis) {
      return span(axis == Axis.X ? count : 1, spacing);
    }
  }

  /** Evenly spaced elements in the xy plane, centred. Element (i, j) has the index i · ny + j. */
  record Grid(int nx, int ny, double spacingX, double spacingY) implements Discrete {
    @Override
    public int count() {
      return (int) Math.min(Integer.MAX_VALUE, (long) nx * ny);
    }

    @Override
    public Point element(int index) {
      return new Point(centred(index / ny, nx, spacingX), centred(index % ny, ny, spacingY), 0);
    }

    @Override
    public Interval extent(Axis axis) {
      return axis == Axis.X ? span(nx, spacingX) : span(axis == Axis.Y ? ny : 1, spacingY);
    }
  }

  /** Evenly spaced elements round the origin, from the x axis towards y. */
  record Circle(int count, double radius) implements Discrete {
    @Override
    public Point element(int index) {
      double turn = 2 * Math.PI * index / count;
      return new Point(radius * StrictMath.cos(turn), radius * StrictMath.sin(turn), 0);
    }

    @Override
    public Interval extent(Axis axis) {
      return count < 3
          ? new Elements(elements()).extent(axis)
          : span(axis == Axis.Z ? 1 : 3, radius);
    }
  }

  /** Elements anywhere. */
  record Elements(List<Point> elements) implements Discrete {
    public Elements {
      elements = List.copyOf(elements);
    }

    @Override
    public int count() {
      return elements.size();
    }

    @Override
    public Point element(int index) {
      return elements.get(index);
    }

    @Override
    public Interval extent(Axis axis) {
      DoubleSummaryStatistics all = along(axis);
      return new Interval(all.getMin(), all.getMax());
    }

    @Override
    public Point centre() {
      return new Point(
          along(Axis.X).getAverage(), along(Axis.Y).getAverage(), along(Axis.Z).getAverage());
    }

    private DoubleSummaryStatistics along(Axis axis) {
      return elements.stream().mapToDouble(element -> element.along(axis)).summaryStatistics();
    }
  }

  private static double centred(int index, int count, double spacing) {
    return (index - (count - 1) / 2.0) * spacing;
  }

  private static Interval span(int count, double spacing) {
    return new Interval(centred(0, count, spacing), centred(count - 1, count, spacing));
  }
}
