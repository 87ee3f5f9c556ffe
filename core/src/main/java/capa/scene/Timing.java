package capa.scene;

import org.jspecify.annotations.Nullable;

/**
 * A coherent processing interval: a train of {@link Scene#samples} equal pulses, during which each
 * target moves in a straight line and keeps one complex gain. Positions are those at its middle.
 *
 * @param interval the time from one pulse to the next, in seconds
 * @param order absent for the default of {@link Scene#snapshotOrder}
 * @param carrierKnown on a one-way link, whether the emitters' frequencies are known exactly
 */
public record Timing(double interval, @Nullable SnapshotOrder order, boolean carrierKnown) {
  /** Pulses this many seconds apart, with the other settings at their defaults. */
  public static Timing every(double interval) {
    return new Timing(interval, null, false);
  }
}
