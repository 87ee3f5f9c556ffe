package capa.tracking;

import capa.estimation.Estimation;
import capa.scenario.Look;
import org.jspecify.annotations.Nullable;

/**
 * A search that runs concurrently with a loop's steps. Its answer is several steps old when it
 * comes, so it changes no track. If it shows anything new, the loop searches again and waits for
 * that.
 *
 * @param search the search's look, or null if none is under way
 * @param tracks the tracks as they were when the search was asked for
 */
public record Overlap(@Nullable Look search, @Nullable Tracks tracks) {
  static final Overlap IDLE = new Overlap(null, null);

  /** Whether the search has seen a target that the tracks had not. */
  boolean showsNewTarget(Tracker tracker, Look taken, Estimation estimation) {
    if (tracks == null) {
      return true;
    }
    Tracks then = tracker.predicted(tracks, taken.time());
    return !then.equals(tracker.updated(then, estimation, Loop.Kind.EXTRA_SEARCH));
  }
}
