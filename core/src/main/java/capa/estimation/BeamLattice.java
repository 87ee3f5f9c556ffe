package capa.estimation;

import capa.model.ArrayGeometry;
import capa.model.Parameters;
import capa.parallel.Work;
import capa.scenario.Region;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Points through a region, as far apart as a {@link Resolution} allows. Cells of some coordinates
 * are split until each side is short enough.
 */
final class BeamLattice {

  /** The longest side of a cell, in that measure: a target at the middle of a side loses 30 %. */
  private static final double LONGEST = 1.2;

  /** So many first cells along each coordinate keep a cell's sides nearly straight. */
  private static final int FIRST_CELLS = 16;

  /** A list of more points would take hundreds of megabytes. */
  private static final int MAX_POINTS = 2_000_000;

  private final Resolution resolution;
  private final Function<double[], Point> chart;
  private final Predicate<Point> allowed;
  private final List<Point> points = new ArrayList<>();

  private BeamLattice(
      Resolution resolution, Function<double[], Point> chart, Predicate<Point> allowed) {
    this.resolution = resolution;
    this.chart = chart;
    this.allowed = allowed;
  }

  /**
   * Through a box, on the plane or line of one point's known coordinates; empty if that takes too
   * many points.
   */
  static Optional<List<Point>> inBox(Likelihood model, Region box, Point plane) {
    List<Axis> free = model.parameters().freeAxes();
    Function<double[], Point> chart =
        at -> {
          Point point = plane;
          for (int i = 0; i < at.length; i++) {
            point = point.with(free.get(i), at[i]);
          }
          return point;
        };
    return new BeamLattice(Resolution.of(model), chart, model.reception().rx()::isVisible)
        .fill(free.stream().map(box::along).toList());
  }

  /** Through all that the receiver looks at, in range and angles. */
  static Optional<List<Point>> everywhere(Likelihood model, Point plane, double nearestRange) {
    ArrayGeometry rx = model.reception().rx();
    ArrayGeometry tx = model.transmitter();
    Parameters parameters = model.parameters();
    Point origin = parameters.withKnownFrom(rx.centre(), plane);
    double radius =
        Math.max(
            Math.max(nearestRange, rx.radius()),
            tx == null ? 0 : tx.radius() + tx.centre().distanceTo(origin));
    List<Axis> free = parameters.freeAxes();
    // The first coordinate is the range out to the arrays' radius, and beyond that falls as its
    // inverse.
    Function<double[], Point> chart =
        at ->
            origin.plus(
                direction(rx, free, at)
                    .times(
                        Math.abs(at[0]) <= 1
                            ? radius * at[0]
                            : Math.copySign(radius, at[0]) / (2 - Math.abs(at[0]))));
    boolean hasFront = rx.isFlat() && parameters.free(rx.facing()).length() > 1e-9;
    Predicate<Point> allowed =
        point -> !hasFront || (rx.depth(point) > 0 && point.distanceTo(rx.centre()) > nearestRange);
    double around = hasFront && free.size() == 3 ? Math.PI / 2 : Math.PI;
    return new BeamLattice(Resolution.of(model), chart, allowed)
        .fill(
            List.of(
                    new Interval(free.size() == 1 ? -2 : 0, 2),
                    new Interval(-around, around),
                    new Interval(-Math.PI / 2, Math.PI / 2))
                .subList(0, free.size()));
  }

  private static Point direction(ArrayGeometry rx, List<Axis> free, double[] at) {
    return switch (free.size()) {
      case 1 -> free.get(0).unit();
      case 2 ->
          free.get(0).unit().times(Math.sin(at[1])).plus(free.get(1).unit().times(Math.cos(at[1])));
      default ->
          rx.aperture()
              .pose()
              .turnToScene(
                  new Point(
                      Math.cos(at[2]) * Math.sin(at[1]),
                      Math.sin(at[2]),
                      Math.cos(at[2]) * Math.cos(at[1])));
    };
  }

  private Optional<List<Point>> fill(List<Interval> spans) {
    double[] centre = spans.stream().mapToDouble(Interval::centre).toArray();
    double[] sides = spans.stream().mapToDouble(Interval::length).toArray();
    divide(centre, sides, 0);
    return points.size() > MAX_POINTS ? Optional.empty() : Optional.of(points);
  }

  private void divide(double[] centre, double[] sides, int coordinate) {
    if (coordinate == centre.length) {
      visit(centre, sides);
    } else {
      split(
          centre,
          sides,
          coordinate,
          coordinate == 1 ? FIRST_CELLS : FIRST_CELLS / 2,
          (part, shorter) -> divide(part, shorter, coordinate + 1));
    }
  }

  private void visit(double[] centre, double[] sides) {
    Work.checkCancelled();
    Point point = chart.apply(centre);
    Covariance metric = resolution.at(point);
    int longest = 0;
    double length = 0;
    boolean wanted = allowed.test(point);
    for (int i = 0; i < centre.length; i++) {
      double small = 1e-4;
      double side =
          Math.sqrt(metric.varianceAlong(shifted(centre, i, small * sides[i]).minus(point)))
              / small;
      longest = side > length ? i : longest;
      length = Math.max(length, side);
      wanted =
          wanted
              || allowed.test(shifted(centre, i, 0.49 * sides[i]))
              || allowed.test(shifted(centre, i, -0.49 * sides[i]));
    }
    if (wanted && length > LONGEST && points.size() <= MAX_POINTS) {
      split(
          centre,
          sides,
          longest,
          length > 4 * LONGEST ? 2 : (int) Math.ceil(length / LONGEST),
          this::visit);
    } else if (allowed.test(point)) {
      points.add(point);
    }
  }

  private Point shifted(double[] centre, int coordinate, double step) {
    double[] at = centre.clone();
    at[coordinate] += step;
    return chart.apply(at);
  }

  private static void split(
      double[] centre,
      double[] sides,
      int coordinate,
      int parts,
      BiConsumer<double[], double[]> next) {
    double[] shorter = sides.clone();
    shorter[coordinate] /= parts;
    for (int i = 0; i < parts; i++) {
      double[] part = centre.clone();
      part[coordinate] += (i - (parts - 1) / 2.0) * shorter[coordinate];
      next.accept(part, shorter);
    }
  }
}
