package capa.estimation;

import capa.matrix.Symmetric;
import capa.model.ArrayGeometry;
import capa.model.Physics;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Interval;
import capa.scene.Point;
import capa.uncertainty.PositionSamples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Where the local search looks for one target: an ellipsoid around its given position.
 *
 * @param shape the ellipsoid's squared semi-axes, as a matrix
 */
public record Neighbourhood(Point centre, Covariance shape) implements Area {
  private static final double DEFAULT_RADIUS = 0.25;
  private static final double DEFAULT_BEAMS = 3;
  private static final int MAX_CANDIDATES = 30_000;

  /** Around each target's given position; the true one plays no part. */
  public static List<Neighbourhood> of(Scenario scenario, Physics physics) {
    return scenario.scene().targets().stream()
        .map(
            target ->
                around(
                    physics,
                    scenario.estimation().radius(),
                    target.position(),
                    target.uncertainty()))
        .toList();
  }

  private static Neighbourhood around(
      Physics physics, @Nullable Double asked, Point position, @Nullable Covariance uncertainty) {
    ArrayGeometry rx = physics.rx();
    Point clearance = rx.clearance(position);
    double beam =
        rx.wavelength()
            * position.distanceTo(rx.centre())
            / Math.max(rx.aperture().x().length(), rx.aperture().y().length());
    double radius =
        Objects.requireNonNullElse(
            asked,
            Math.min(clearance.length() / 2, Math.max(DEFAULT_RADIUS, DEFAULT_BEAMS * beam)));
    Covariance shape = Covariance.ofDeviations(radius, radius, radius);
    if (uncertainty != null) {
      shape =
          shape.plus(
              uncertainty.times(PositionSamples.MAX_DEVIATIONS * PositionSamples.MAX_DEVIATIONS));
    }
    // Flatten it where it would touch the receiver.
    double flatten = 0.9 * clearance.length() / Math.sqrt(shape.varianceAlong(clearance.unit()));
    return new Neighbourhood(
        position,
        (flatten < 1 ? shape.stretched(clearance.unit(), flatten) : shape)
            .without(physics.parameters().known()));
  }

  /** Points whose responses bracket all that the estimator evaluates near this target. */
  public List<Point> outline(Physics physics, boolean withSpectra) {
    List<Point> points = new ArrayList<>(PositionSamples.outline(centre, shape, physics.rx()));
    for (Axis axis : withSpectra ? physics.parameters().freeAxes() : List.<Axis>of()) {
      Interval span =
          Spectra.span(
              new Resolution(physics.rx(), physics.wavenumbers()), physics.rx(), centre, axis);
      points.add(centre.with(axis, span.min()));
      points.add(centre.with(axis, span.max()));
    }
    return points;
  }

  @Override
  public boolean contains(Point point) {
    double sum = 0;
    for (Point axis : PositionSamples.semiAxes(shape)) {
      double share = axis.length() > 0 ? axis.dot(point.minus(centre)) / axis.dot(axis) : 0;
      sum += share * share;
    }
    return sum <= 1;
  }

  @Override
  public boolean confines() {
    return true;
  }

  @Override
  public Point middle() {
    return centre;
  }

  /**
   * A lattice through the ellipsoid with about two points to a beam, along the axes that it shares
   * with the beam.
   */
  List<Point> candidates(Resolution resolution, ArrayGeometry rx) {
    Covariance measure = resolution.at(centre);
    ToDoubleFunction<Point> length = step -> Math.sqrt(measure.varianceAlong(step));
    DMatrixRMaj root =
        new DMatrixRMaj(
            PositionSamples.semiAxes(shape).stream().map(Point::toArray).toArray(double[][]::new));
    DMatrixRMaj metric =
        CommonOps_DDRM.multTransB(
            CommonOps_DDRM.mult(root, new DMatrixRMaj(measure.toMatrix()), null), root, null);
    List<Point> axes =
        Symmetric.eigenpairs(metric).stream()
            .map(
                pair ->
                    Point.of(
                        CommonOps_DDRM.multTransA(root, new DMatrixRMaj(pair.vector()), null).data))
            .toList();
    double[] reach = axes.stream().mapToDouble(length).toArray();
    // A region too large for the budget is searched from its centre as far as the budget goes.
    while ((2 * reach[0] + 1) * (2 * reach[1] + 1) * (2 * reach[2] + 1) > 2 * MAX_CANDIDATES) {
      Arrays.setAll(reach, i -> 0.9 * reach[i]);
    }
    List<Point> points = new ArrayList<>();
    fill(
        axes.stream().map(axis -> axis.times(1 / Math.max(1, length.applyAsDouble(axis)))).toList(),
        reach,
        0,
        centre,
        1,
        points);
    return points.stream().filter(rx::isVisible).toList();
  }

  private static void fill(
      List<Point> steps, double[] reach, int axis, Point point, double room, List<Point> points) {
    if (axis == steps.size()) {
      points.add(point);
      return;
    }
    double half = reach[axis] + 0.5;
    int most = (int) (half * Math.sqrt(Math.max(0, room)));
    for (int i = -most; i <= most; i++) {
      fill(
          steps,
          reach,
          axis + 1,
          point.plus(steps.get(axis).times(i)),
          room - i * i / (half * half),
          points);
    }
  }
}
