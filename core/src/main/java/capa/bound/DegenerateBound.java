package capa.bound;

import capa.kernel.Frame;
import capa.matrix.ComplexMatrix;
import capa.matrix.Ellipsoids;
import capa.model.ArrayGeometry;
import capa.model.ArrayOutline;
import capa.model.Physics;
import capa.scenario.Notice;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the targets whose bound is not an accuracy, and names the cause. The Cramér-Rao bound
 * describes the likelihood near the true position only, so it means nothing once it is larger than
 * the region in which the echo is nearly linear in the position.
 */
public final class DegenerateBound {
  /** A target is at endfire if the sine of its angle to an array's line or plane is below this. */
  private static final double ENDFIRE_SINE = 0.1;

  private static final String ENDFIRE =
      "it is at endfire, in the line or the plane of rx, where a change of angle hardly changes the echo; turn or move rx";

  /** In x, y and z, a variance below this share of the largest has under two good digits. */
  private static final double MIN_VARIANCE_RATIO = 1e-14;

  /** Two echoes are hard to resolve if their squared correlation is above this. */
  private static final double UNRESOLVED = 0.9;

  private final Scene scene;
  private final Physics physics;
  private final List<Point> points;
  private final ComplexMatrix receiveGram;

  /** The arrays whose geometry tells the positions. */
  private final List<ArrayGeometry> locating;

  private final List<List<Point>> normals = new ArrayList<>();

  /**
   * A check of a bound for targets at these points.
   *
   * @param receiveGram the receive Gram matrix G at any one frequency
   * @param snapshots how many currents are sent at each frequency
   */
  public DegenerateBound(
      Scene scene, Physics physics, List<Point> points, ComplexMatrix receiveGram, int snapshots) {
    this.scene = scene;
    this.physics = physics;
    this.points = points;
    this.receiveGram = receiveGram;
    // With a single snapshot, a target's unknown gain absorbs all that the transmitter tells.
    boolean transmitterLocates = snapshots > 1 || physics.parameters().isCoherent();
    locating = transmitterLocates ? physics.arrays() : List.of(physics.rx());
    for (ArrayGeometry array : locating) {
      normals.add(new ArrayOutline(array).normals());
    }
  }

  /** A warning for each target whose bound is degenerate. */
  public List<Notice> warnings(Bound bound) {
    List<Notice> warnings = new ArrayList<>();
    for (int n = 0; n < points.size(); n++) {
      Point point = points.get(n);
      Covariance covariance = bound.covariance(n);
      double root = Math.sqrt(covariance.trace());
      double range = point.distanceTo(physics.rx().centre());
      boolean endfire = isAtEndfire(point, covariance);
      boolean losesDigits = losesDigits(covariance);
      if (endfire || losesDigits || root > Math.max(range, physics.rx().radius())) {
        Target target = scene.targets().get(n);
        warnings.add(
            Notice.of(
                "degenerate-bound",
                "targets["
                    + n
                    + (point.equals(target.position()) ? "].position" : "].truePosition"),
                "has a degenerate bound of %.3g m at a range of %.3g m%s: %s",
                root,
                range,
                losesDigits
                    ? ", beside which its bounds in other directions may be lost to rounding"
                    : "",
                cause(n, covariance, endfire)));
      } else {
        ofVelocity(n, bound.velocityCovariance(n), Math.max(range, physics.rx().radius()))
            .ifPresent(warnings::add);
      }
    }
    return warnings;
  }

  /**
   * A velocity's bound is degenerate if it leaves the ends of the path in doubt by this distance.
   */
  private Optional<Notice> ofVelocity(int n, @Nullable Covariance covariance, double distance) {
    double root = covariance == null ? 0 : Math.sqrt(covariance.trace());
    return root * physics.duration() / 2 > distance
        ? Optional.of(
            Notice.of(
                "degenerate-bound",
                "targets[" + n + "].velocity",
                "has a degenerate bound of %.3g m/s, at which the target would move by more than its range during the pulses; raise power, lower noise, or use larger arrays",
                root))
        : Optional.empty();
  }

  /** The error for a Fisher matrix that is singular, if a target at endfire can explain that. */
  static Optional<Notice> singularAtEndfire(Scene scene, List<Point> points) {
    Physics physics = Physics.of(scene);
    List<Point> normals = new ArrayOutline(physics.rx()).normals();
    for (int n = 0; n < points.size(); n++) {
      Point offset = points.get(n).minus(physics.rx().centre());
      // With no bound, the position is taken to be as uncertain as its range on each unknown axis.
      double range = offset.length();
      Covariance unknown = Covariance.ofDeviations(range, range, range).without(scene.knownAxes());
      if (reachesMirrorImage(offset, unknown, normals)) {
        return Optional.of(
            new Notice("singular", "targets[" + n + "].position", "has no bound: " + ENDFIRE));
      }
    }
    return Optional.empty();
  }

  /**
   * A line or a flat array sees a point and its mirror image alike, so its echo is quadratic in the
   * distance from the line or the plane. The bound fails once it reaches across that distance.
   */
  private boolean isAtEndfire(Point point, Covariance covariance) {
    for (int i = 0; i < locating.size(); i++) {
      if (!reachesMirrorImage(point.minus(locating.get(i).centre()), covariance, normals.get(i))) {
        return false;
      }
    }
    return true;
  }

  private static boolean reachesMirrorImage(
      Point offset, Covariance covariance, List<Point> normals) {
    Point perpendicular = new Point(0, 0, 0);
    double variance = 0;
    for (Point normal : normals) {
      perpendicular = perpendicular.plus(normal.times(offset.dot(normal)));
      variance += covariance.varianceAlong(normal);
    }
    // A target that is known to lie in the array's plane has no variance across it but rounding.
    if (!(variance > MIN_VARIANCE_RATIO * covariance.trace())) {
      return false;
    }
    // Only the part of the distance that lies along the uncertain directions counts.
    double squaredDistance = covariance.varianceAlong(perpendicular) / variance;
    return squaredDistance < Math.min(variance, ENDFIRE_SINE * ENDFIRE_SINE * offset.dot(offset));
  }

  /** The determinant over the squared trace is a cheap lower limit of the least variance. */
  private boolean losesDigits(Covariance c) {
    double determinant =
        c.xx() * (c.yy() * c.zz() - c.yz() * c.yz())
            - c.xy() * (c.xy() * c.zz() - c.yz() * c.xz())
            + c.xz() * (c.xy() * c.yz() - c.yy() * c.xz());
    if (determinant > MIN_VARIANCE_RATIO * c.trace() * c.trace() * c.trace()) {
      return false;
    }
    Point shortest = Ellipsoids.semiAxes(c).get(physics.parameters().coordinates() - 1);
    return shortest.dot(shortest) < MIN_VARIANCE_RATIO * c.trace();
  }

  private String cause(int n, Covariance covariance, boolean endfire) {
    Frame frame = physics.rx().frame(points.get(n));
    double size = scene.rx().diagonal();
    double fraunhoferDistance = 2 * size * size / scene.wavelength();
    if (frame.range() > fraunhoferDistance
        && covariance.varianceAlong(frame.along()) > 0.9 * covariance.trace()) {
      return format(
          "rx is %.3g m across at a wavelength of %.3g m, so the wavefront on it is too flat to tell a range beyond about %.3g m; check frequency and speed (%.3g m/s), or add a coherent band",
          size, scene.wavelength(), fraunhoferDistance, scene.speed());
    }
    if (endfire) {
      return ENDFIRE;
    }
    for (int m = 0; m < points.size(); m++) {
      if (m != n
          && CramerRao.squaredCorrelation(receiveGram, Frame.ROWS * m, Frame.ROWS * n)
              > UNRESOLVED) {
        return format(
            "rx can hardly tell its echo from that of targets[%d]; merge or move them", m);
      }
    }
    return "its echo is too weak to fix its position with these arrays; raise power, lower noise, or use larger arrays or more snapshots";
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String format, Object... arguments) {
    return String.format(Locale.ROOT, format, arguments);
  }
}
