package capa.uncertainty;

import capa.kernel.Frame;
import capa.matrix.Ellipsoids;
import capa.model.ArrayGeometry;
import capa.model.Physics;
import capa.model.Trajectory;
import capa.random.Draws;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.random.SobolSequenceGenerator;
import org.hipparchus.special.Erf;

/** Positions drawn from the targets' Gaussian uncertainty. */
public final class PositionSamples {
  /** No sample lies farther out than this many standard deviations. */
  public static final double MAX_DEVIATIONS = 4.5;

  public static final int MAX_COUNT = 2048;

  /**
   * The samples for a design are spread wider by this factor, because a finite set has too few in
   * the tails.
   */
  private static final double WIDENING = 1.1;

  private static final Map<Integer, List<Point>> SOBOL = new ConcurrentHashMap<>();

  private PositionSamples() {}

  /**
   * Quasi-random samples from a Sobol sequence, to design for. Targets that are sampled together
   * must each have their own {@code slot}, which selects three dimensions of the sequence.
   */
  public static List<Point> forDesign(Target target, int slot, int count) {
    return place(
        target, SOBOL.computeIfAbsent(slot, PositionSamples::sobolNormals).subList(0, count));
  }

  /** Independent pseudo-random samples, by which a design can be judged. */
  public static List<Point> random(Target target, Draws draws, int count) {
    return place(target, Stream.generate(draws::standardNormal).limit(count).toList());
  }

  /** Turns each target's samples of its position into the targets' paths for each sample. */
  public static List<List<Trajectory>> bySample(
      Physics physics, List<Target> targets, List<List<Point>> byTarget) {
    return IntStream.range(0, byTarget.get(0).size())
        .mapToObj(
            s ->
                IntStream.range(0, targets.size())
                    .mapToObj(n -> physics.path(targets.get(n)).through(byTarget.get(n).get(s)))
                    .toList())
        .toList();
  }

  /** The position, and the extremes of its samples as an array sees them. */
  public static List<Point> outline(Target target, ArrayGeometry array) {
    Covariance covariance = target.uncertainty();
    return covariance == null
        ? List.of(target.position())
        : outline(target.position(), covariance.times(MAX_DEVIATIONS * MAX_DEVIATIONS), array);
  }

  /** The outlines of several targets, at every time of the pulses. */
  public static List<Point> sweptOutline(
      Physics physics, List<Target> targets, ArrayGeometry array) {
    return Trajectory.outline(extremePaths(physics, targets, array), array);
  }

  /** The paths through the points of several targets' outlines. */
  public static List<Trajectory> extremePaths(
      Physics physics, List<Target> targets, ArrayGeometry array) {
    return targets.stream()
        .flatMap(target -> outline(target, array).stream().map(physics.path(target)::through))
        .toList();
  }

  /** The outlines of several targets together. */
  public static List<Point> outline(List<Target> targets, ArrayGeometry array) {
    return targets.stream().flatMap(target -> outline(target, array).stream()).toList();
  }

  /** An ellipsoid's centre, and its extremes in direction and range as an array sees them. */
  public static List<Point> outline(Point centre, Covariance shape, ArrayGeometry array) {
    Frame frame = array.frame(centre);
    Point u = frame.along();
    Point up = array.aperture().pose().turnToScene(Axis.Y.unit());
    Point towardsY = up.minus(u.times(u.dot(up)));
    List<Point> points = new ArrayList<>(List.of(centre));
    double[][] matrix = shape.toMatrix();
    for (Point direction : List.of(u, frame.acrossX(), towardsY)) {
      double variance = shape.varianceAlong(direction);
      if (variance > 0) {
        Point extreme =
            new Point(
                    Point.of(matrix[0]).dot(direction),
                    Point.of(matrix[1]).dot(direction),
                    Point.of(matrix[2]).dot(direction))
                .times(1 / Math.sqrt(variance));
        points.add(centre.plus(extreme));
        points.add(centre.minus(extreme));
      }
    }
    return points;
  }

  private static List<Point> place(Target target, List<Point> normals) {
    Covariance covariance = target.uncertainty();
    if (covariance == null) {
      return Collections.nCopies(normals.size(), target.position());
    }
    // The symmetric square root changes smoothly with the covariance, so a warm start meets nearly
    // the same samples.
    List<Point> axes =
        Ellipsoids.semiAxes(covariance).stream().filter(axis -> axis.length() > 0).toList();
    List<Point> points = new ArrayList<>(normals.size());
    for (Point normal : normals) {
      Point capped = normal.times(Math.min(1, MAX_DEVIATIONS / normal.length()));
      Point point = target.position();
      for (Point axis : axes) {
        point = point.plus(axis.times(axis.dot(capped) / axis.length()));
      }
      points.add(point);
    }
    return points;
  }

  private static List<Point> sobolNormals(int slot) {
    SobolSequenceGenerator sobol = new SobolSequenceGenerator(3 * slot + 3);
    List<Point> normals = new ArrayList<>(MAX_COUNT);
    double[] normal = new double[3];
    for (int i = 0; i < MAX_COUNT; i++) {
      double[] uniform = sobol.nextVector();
      // A Cranley-Patterson shift by an irrational number keeps the first point off the cube's
      // corner, and the others off a lattice.
      Arrays.setAll(
          normal,
          axis ->
              WIDENING
                  * Math.sqrt(2)
                  * Erf.erfInv(
                      2 * ((uniform[3 * slot + axis] + Math.sqrt(2) * (axis + 1)) % 1) - 1));
      normals.add(Point.of(normal));
    }
    return List.copyOf(normals);
  }
}
