package capa.tracking;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * All of a loop's tracks at one moment, oldest first.
 *
 * @param begun how many tracks there have been, from which new ones are numbered
 */
public record Tracks(double time, List<Track> all, long begun) {

  /** Whether the last look has missed an established track. */
  boolean hasMissedTrack() {
    return active().stream().anyMatch(track -> track.established() && !track.isSeen());
  }

  boolean has(String id) {
    return all.stream().anyMatch(track -> track.id().equals(id));
  }

  List<Track> active() {
    return all.stream().filter(Track::isActive).toList();
  }

  Tracks map(UnaryOperator<Track> change) {
    return new Tracks(
        time, all.stream().map(change).filter(track -> !track.isForgotten()).toList(), begun);
  }
}
