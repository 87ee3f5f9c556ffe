package capa.tracking;

import org.jspecify.annotations.Nullable;

/** What a loop publishes about one track. */
public interface TrackState {
  String id();

  Track.Status status();

  Motion motion();

  /**
   * The root of the trace of the bound on this step's measurement, in m, or null if the target was
   * not seen.
   */
  @Nullable Double bound();
}
