package capa.estimation.detect;

import capa.imaging.Box;
import capa.imaging.SearchVolume;
import capa.matrix.Ellipsoids;
import capa.matrix.Symmetric;
import capa.model.ArrayGeometry;
import capa.model.Physics;
import capa.model.Resolution;
import capa.model.Scatterer;
import capa.model.SignalModel;
import capa.scenario.Scenario;
import capa.scene.Coherence;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Target;
import capa.uncertainty.PositionSamples;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** Where a local search looks for one target: an ellipsoid round its given position. */
public final class Neighbourhood implements SearchRegion {
  private static final double DEFAULT_RADIUS = 0.25;
  private static final double DEFAULT_BEAMS = 3;

  private final Point centre;
  private final Point velocity;

  /** The squared semi-axes, as a matrix. */
  private final Covariance shape;

  private final List<Point> semiAxes;

  private Neighbourhood(Target given, Covariance shape, int coordinates) {
    centre = given.position();
    velocity = given.velocity();
    this.shape = shape;
    semiAxes = Ellipsoids.semiAxes(shape).subList(0, coordinates);
  }

  /** One round each target's given position; the true one plays no part. */
  public static List<Neighbourhood> of(Scenario scenario, Physics physics) {
    Resolution resolution = Resolution.of(physics);
    return scenario.scene().targets().stream()
        .map(target -> around(physics, resolution, scenario.estimation().radius(), target))
        .toList();
  }

  private static Neighbourhood around(
      Physics physics, Resolution resolution, @Nullable Double asked, Target target) {
    Point position = target.position();
    Covariance uncertainty = target.uncertainty();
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
    } else if (asked == null && physics.parameters().coherence() != Coherence.FULL) {
      // Without the delay a beam is far longer than it is wide, and a sphere would cut it short.
      Point ray = physics.parameters().directions(rx.frame(position)).get(0);
      double depth =
          Math.min(clearance.length() / 2, Resolution.BEAM / resolution.lengthOf(position, ray));
      shape = shape.stretched(ray, Math.max(1, depth / radius));
    }
    // It is flattened where it would touch the receiver.
    double flatten = 0.9 * clearance.length() / Math.sqrt(shape.varianceAlong(clearance.unit()));
    return new Neighbourhood(
        target,
        (flatten < 1 ? shape.stretched(clearance.unit(), flatten) : shape)
            .without(physics.parameters().known()),
        physics.parameters().coordinates());
  }

  /** A point target with the given position and velocity. */
  public Scatterer expected() {
    return Scatterer.at(centre).withMotion(velocity, 0);
  }

  /** Points whose steering vectors bracket those of all points in it. */
  public List<Point> outline(ArrayGeometry rx) {
    return PositionSamples.outline(centre, shape, rx);
  }

  /** The distance from the centre, as a share of the way to the surface. */
  private double depthOf(Point point) {
    return Math.sqrt(
        semiAxes.stream()
            .mapToDouble(axis -> Math.pow(axis.dot(point.minus(centre)) / axis.dot(axis), 2))
            .sum());
  }

  @Override
  public boolean contains(Point point) {
    return depthOf(point) <= 1;
  }

  @Override
  public boolean confines() {
    return true;
  }

  @Override
  public Point confined(Point point) {
    return contains(point)
        ? point
        : centre.plus(point.minus(centre).times((1 - 1e-9) / depthOf(point)));
  }

  @Override
  public Point velocity() {
    return velocity;
  }

  @Override
  public @Nullable Double maxSpeed() {
    return null;
  }

  @Override
  public Point middle() {
    return centre;
  }

  @Override
  public boolean isOnEdge(Point point, Covariance covariance) {
    return depthOf(point) > 0.99;
  }

  /**
   * The ellipsoid, in coordinates along the axes that it shares with the beam at its centre. The
   * corners of those coordinates fall on its surface, where the highest point may well be.
   */
  public SearchVolume volume(SignalModel model) {
    DMatrixRMaj root =
        new DMatrixRMaj(semiAxes.stream().map(Point::toArray).toArray(double[][]::new));
    DMatrixRMaj metric =
        CommonOps_DDRM.multTransB(
            CommonOps_DDRM.mult(
                root, new DMatrixRMaj(Resolution.of(model).at(centre).toMatrix()), null),
            root,
            null);
    List<Point> axes =
        Symmetric.eigenpairs(metric).stream()
            .map(
                pair ->
                    model
                        .parameters()
                        .free(
                            Point.of(
                                CommonOps_DDRM.multTransA(
                                        root, new DMatrixRMaj(pair.vector()), null)
                                    .data)))
            .toList();
    Point high = new Point(1, axes.size() > 1 ? 1 : 0, axes.size() > 2 ? 1 : 0);
    return new SearchVolume(
        new Box(high.times(-1), high),
        at ->
            confined(
                IntStream.range(0, axes.size())
                    .mapToObj(i -> axes.get(i).times(at.toArray()[i]))
                    .reduce(centre, Point::plus)),
        point -> contains(point) && model.isVisible(point),
        this::confined);
  }
}
