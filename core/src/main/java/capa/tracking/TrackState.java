package capa.tracking;

import org.jspecify.annotations.Nullable;

/** What a loop tells the outside of one track. */
public interface TrackState {
  String id();

  Track.Status status();

  Motion motion();

  /** The root of the trace of this step's measurement's bound, in m; absent if unseen. */
  @Nullable Double bound();
}
