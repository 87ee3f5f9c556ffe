package capa.events.sweep;

import capa.events.BoundReport;
import capa.events.BoundReport.VelocityBounds;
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
  ELEVATION,
  /** The root of the velocity's trace. */
  VELOCITY,
  RADIAL,
  TRANSVERSE;

  /** Its column, such as {@code targets[0].root_range_m}. */
  public String column(int target) {
    String unit = unit().replace("°", "deg").replace('/', '_');
    return "targets[" + target + "].root_" + Names.of(this) + "_" + unit;
  }

  public String unit() {
    return isOfVelocity() ? "m/s" : this == AZIMUTH || this == ELEVATION ? "°" : "m";
  }

  /** Whether only a scenario with a timing has it. */
  public boolean isOfVelocity() {
    return compareTo(VELOCITY) >= 0;
  }

  /**
   * This bound's value for a target. The polar ones are empty on the y axis, which has no azimuth.
   */
  public Optional<Double> of(BoundReport.RootBounds target) {
    Optional<Polar> polar = Optional.ofNullable(target.polar());
    Optional<VelocityBounds> velocity = Optional.ofNullable(target.velocity());
    return switch (this) {
      case X -> Optional.of(target.rootBounds().x());
      case Y -> Optional.of(target.rootBounds().y());
      case Z -> Optional.of(target.rootBounds().z());
      case POSITION -> Optional.of(target.rootTrace());
      case RANGE -> polar.map(Polar::range);
      case AZIMUTH -> polar.map(Polar::azimuth);
      case ELEVATION -> polar.map(Polar::elevation);
      case VELOCITY -> velocity.map(VelocityBounds::rootTrace);
      case RADIAL -> velocity.map(VelocityBounds::radial);
      case TRANSVERSE -> velocity.map(VelocityBounds::transverse);
    };
  }
}
