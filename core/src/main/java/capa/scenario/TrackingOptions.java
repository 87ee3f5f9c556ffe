package capa.scenario;

import org.jspecify.annotations.Nullable;

/**
 * How to follow moving targets.
 *
 * @param accelerationStd of each axis's acceleration during a step, in m/s²
 * @param velocityStd of each axis of a velocity that has not been measured yet, in m/s
 * @param interval the seconds to the next step, where the echo's source does not say
 * @param searchInterval the seconds between searches for new targets; 0 for none
 * @param look set by the tracker on the scenarios that it publishes
 */
public record TrackingOptions(
    double accelerationStd,
    double velocityStd,
    double interval,
    double searchInterval,
    @Nullable Look look) {
  public static final TrackingOptions DEFAULT = new TrackingOptions(1.5, 1.2, 0.05, 0.5, null);

  /** Whether the scenario is one look of a tracking loop, whose echo comes from outside. */
  public boolean isLook() {
    return look != null;
  }

  public TrackingOptions withLook(@Nullable Look value) {
    return new TrackingOptions(accelerationStd, velocityStd, interval, searchInterval, value);
  }
}
