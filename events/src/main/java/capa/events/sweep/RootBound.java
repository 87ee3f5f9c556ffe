package capa.events.sweep;

import capa.events.BoundReport;
import capa.events.Names;
import capa.scene.Polar;
import java.util.Optional;

/** The least standard deviations that a sweep gives for each target. */
public enum RootBound {
  X,
  Y,
  Z,
  /** The root of the trace, which bounds the distance from the true position. */
  POSITION,
  RANGE,
  AZIMUTH,
  ELEVATION;

  /** Its column, such as {@code targets[0].root_range_m}. */
  public String column(int target) {
    return "targets[" + target + "].root_" + Names.of(this) + (isAngle() ? "_deg" : "_m");
  }

  public boolean isAngle() {
    return this == AZIMUTH || this == ELEVATION;
  }

  /**
   * This bound's value for a target. The polar ones are empty on the y axis, which has no azimuth.
   */
  public Optional<Double> of(BoundReport.RootBounds target) {
    Optional<Polar> polar = Optional.ofNullable(target.polar());
    return switch (this) {
      case X -> Optional.of(target.rootBounds().x());
      case Y -> Optional.of(target.rootBounds().y());
      case Z -> Optional.of(target.rootBounds().z());
      case POSITION -> Optional.of(target.rootTrace());
      case RANGE -> polar.map(Polar::range);
      case AZIMUTH -> polar.map(Polar::azimuth);
      case ELEVATION -> polar.map(Polar::elevation);
    };
  }
}
