package capa.estimation;

import capa.matrix.Symmetric;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Scene;
import capa.uncertainty.PositionSamples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Where the local search looks for one target: an ellipsoid around its given position.
 *
 * @param shape the ellipsoid's squared semi-axes, as a matrix
 */
public record Neighbourhood(Point centre, Covariance shape) {
  private static final double DEFAULT_RADIUS = 0.25;
  private static final double DEFAULT_BEAMS = 3;
  private static final int MOST_CANDIDATES = 30_000;

  /** Around each target's given position; the true one plays no part. */
  public static List<Neighbourhood> of(Scenario scenario) {
    return scenario.scene().targets().stream()
        .map(target -> around(scenario, target.position(), target.uncertainty()))
        .toList();
  }

  private static Neighbourhood around(
      Scenario scenario, Point position, @Nullable Covariance uncertainty) {
    Scene scene = scenario.scene();
    double beam =
        scene.wavelength()
            * position.distanceTo(scene.rx().centre())
            / Math.max(scene.rx().x().length(), scene.rx().y().length());
    double radius =
        Objects.requireNonNullElse(
            scenario.estimation().radius(),
            Math.min(position.z() / 2, Math.max(DEFAULT_RADIUS, DEFAULT_BEAMS * beam)));
    Covariance shape = Covariance.ofDeviations(radius, radius, radius);
    if (uncertainty != null) {
      shape = shape.plus(uncertainty.times(PositionSamples.REACH * PositionSamples.REACH));
    }
    // Flatten it where it would touch the apertures' plane.
    double flatten = Math.min(1, 0.9 * position.z() / Math.sqrt(shape.zz()));
    return new Neighbourhood(
        position,
        new Covariance(
            shape.xx(),
            shape.xy(),
            flatten * shape.xz(),
            shape.yy(),
            flatten * shape.yz(),
            flatten * flatten * shape.zz()));
  }

  /** Points whose responses bracket all that the estimator evaluates near this target. */
  public List<Point> outline(Scenario scenario) {
    Scene scene = scenario.scene();
    List<Point> points = new ArrayList<>(PositionSamples.outline(centre, shape, scene.rx()));
    Resolution resolution = Resolution.at(scene.rx(), scene.wavenumber(), centre);
    for (Axis axis : scenario.estimation().spectrumPoints() > 0 ? Axis.values() : new Axis[0]) {
      Interval span = Spectra.span(resolution, centre, axis);
      points.add(centre.with(axis, span.min()));
      points.add(centre.with(axis, span.max()));
    }
    return points;
  }

  /**
   * A lattice through the ellipsoid with about two points to a beam, along the axes that it shares
   * with the beam.
   */
  List<Point> candidates(Resolution resolution) {
    DMatrixRMaj root =
        new DMatrixRMaj(
            PositionSamples.semiAxes(shape).stream().map(Point::toArray).toArray(double[][]::new));
    DMatrixRMaj metric =
        CommonOps_DDRM.multTransB(
            CommonOps_DDRM.mult(root, new DMatrixRMaj(resolution.metric().toMatrix()), null),
            root,
            null);
    List<Point> axes =
        Symmetric.eigenpairs(metric).stream()
            .map(
                pair ->
                    Point.of(
                        CommonOps_DDRM.multTransA(root, new DMatrixRMaj(pair.vector()), null).data))
            .toList();
    double[] reach = axes.stream().mapToDouble(resolution::lengthOf).toArray();
    // A region too large for the budget is searched from its centre as far as the budget goes.
    while ((2 * reach[0] + 1) * (2 * reach[1] + 1) * (2 * reach[2] + 1) > 2 * MOST_CANDIDATES) {
      Arrays.setAll(reach, i -> 0.9 * reach[i]);
    }
    List<Point> points = new ArrayList<>();
    fill(
        axes.stream().map(axis -> axis.times(1 / Math.max(1, resolution.lengthOf(axis)))).toList(),
        reach,
        0,
        centre,
        1,
        points);
    return points;
  }

  private static void fill(
      List<Point> steps, double[] reach, int axis, Point point, double room, List<Point> points) {
    if (axis == steps.size()) {
      if (point.z() > 0) {
        points.add(point);
      }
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
