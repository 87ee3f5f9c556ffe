package capa.study;

import capa.bound.Bound;
import capa.estimation.Estimate;
import capa.estimation.VelocityEstimate;
import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.List;
import java.util.Objects;

/** A quantity of each target whose error a study compares with its bound. */
public enum Estimand {
  POSITION,
  VELOCITY,
  /** The velocity along the line from the scene's origin to the true position. */
  RADIAL_VELOCITY;

  /** Those that are estimated in a scene. */
  public static List<Estimand> of(Scene scene) {
    return scene.timing() == null ? List.of(POSITION) : List.of(values());
  }

  /** The error of an estimate that has been compared with this target, in m or m/s. */
  Point error(Estimate estimate, Target truth) {
    if (this == POSITION) {
      return Objects.requireNonNull(estimate.error());
    }
    VelocityEstimate velocity = Objects.requireNonNull(estimate.velocity());
    Point error = Objects.requireNonNull(velocity.error());
    return this == VELOCITY ? error : new Point(error.dot(lineOfSight(truth)), 0, 0);
  }

  /** The least variance of each part of that error. */
  Point variances(Bound bound, int target, Target truth) {
    Covariance least =
        this == POSITION
            ? bound.covariance(target)
            : Objects.requireNonNull(bound.velocityCovariance(target));
    return this == RADIAL_VELOCITY
        ? new Point(least.varianceAlong(lineOfSight(truth)), 0, 0)
        : new Point(least.xx(), least.yy(), least.zz());
  }

  private static Point lineOfSight(Target truth) {
    Point position = truth.actualPosition();
    return position.length() > 0 ? position.unit() : Point.ZERO;
  }
}
