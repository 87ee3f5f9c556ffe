package capa.tracking;

import capa.estimation.Estimate;
import capa.estimation.Estimation;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scenario.TrackingOptions;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Target;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * All of a loop's tracks at one moment, oldest first.
 *
 * @param begun how many tracks there have been, from which new ones are numbered
 */
public record Tracks(double time, List<Track> all, long begun) {

  private static final double MAX_STEP_SECONDS = 1e6;

  /**
   * The default standard deviation of a first guess, in metres. It is about the width of a beam
   * across a room.
   */
  private static final double DEFAULT_GUESS_STD = 0.05;

  /** A track for each of a scenario's targets. Those beyond the names are numbered from 1. */
  static Tracks guessed(Scenario scenario, List<String> names, double time) {
    List<Track> guesses = new ArrayList<>();
    Set<String> ids = new HashSet<>();
    for (Target target : scenario.scene().targets()) {
      int n = guesses.size();
      String id = n < names.size() ? names.get(n) : Integer.toString(n + 1);
      while (!ids.add(id)) {
        id += "'";
      }
      Covariance spread =
          target.hasSpread()
              ? Objects.requireNonNull(target.uncertainty())
              : Covariance.ofDeviations(DEFAULT_GUESS_STD, DEFAULT_GUESS_STD, DEFAULT_GUESS_STD);
      guesses.add(
          Track.guessed(
              id,
              Motion.initial(
                  target.position(),
                  spread,
                  scenario.tracking().velocityStd(),
                  scenario.scene().knownAxes()),
              target.reflection()));
    }
    return new Tracks(time, List.copyOf(guesses), guesses.size());
  }

  /** Whether the last look has missed an established track. */
  boolean hasMissedTrack() {
    return active().stream().anyMatch(track -> track.established() && !track.isSeen());
  }

  List<Track> active() {
    return all.stream().filter(Track::isActive).toList();
  }

  /** Predicts the tracks to a moment. An earlier moment leaves them as they are. */
  Tracks predicted(double moment, TrackingOptions options) {
    double seconds = moment - time;
    if (seconds > MAX_STEP_SECONDS) {
      throw new RejectedException(
          Notice.of(
              "out-of-range",
              "tracking.look.time",
              "is %.3g s after the last look, but the limit is %.0e s; keep to one clock, in seconds",
              seconds,
              MAX_STEP_SECONDS));
    }
    return seconds <= 0
        ? this
        : new Tracks(
            moment,
            all.stream().map(track -> track.predicted(seconds, options.accelerationStd())).toList(),
            begun);
  }

  Tracks map(UnaryOperator<Track> change) {
    return new Tracks(
        time, all.stream().map(change).filter(track -> !track.isForgotten()).toList(), begun);
  }

  /**
   * Updates the tracks with the estimates of a look at this moment, and starts new ones after a
   * search.
   */
  Tracks updated(Estimation estimation, Loop.Kind look, TrackingOptions options, List<Axis> known) {
    List<Estimate> estimates = Association.credible(estimation.targets());
    List<Optional<Association.Pairing>> pairings =
        Association.pair(all, estimates, options.velocityStd());
    List<Estimate> unclaimed = new ArrayList<>(estimates);
    List<Track> next = new ArrayList<>();
    long room = Limits.UNCERTAIN_TARGETS - active().size();
    for (int n = 0; n < all.size(); n++) {
      Track track = all.get(n);
      Association.Pairing pairing = pairings.get(n).orElse(null);
      boolean settled = look == Loop.Kind.EXTRA_SEARCH && track.isSeen();
      if (pairing != null) {
        Estimate estimate = estimates.get(pairing.estimate());
        unclaimed.remove(estimate);
        if (!settled && (track.isActive() || (!isNearTrack(estimate, all) && room-- > 0))) {
          next.add(track.hit(pairing.prior(), estimate, estimation.currentKnown()));
          continue;
        }
      }
      // A search illuminates each target weakly, so finding nothing after an aimed look does not
      // count as another miss.
      next.add(look == Loop.Kind.EXTRA_SEARCH ? track : track.missed());
    }
    next.removeIf(Track::isForgotten);
    long count = begun;
    for (Estimate estimate : look == Loop.Kind.AIMED ? List.<Estimate>of() : unclaimed) {
      if (next.size() < Limits.TARGETS && !isNearTrack(estimate, next) && room-- > 0) {
        do {
          count++;
        } while (isTaken(Long.toString(count)));
        next.add(Track.found(Long.toString(count), estimate, options.velocityStd(), known));
      }
    }
    return new Tracks(time, List.copyOf(next), count);
  }

  private static boolean isNearTrack(Estimate estimate, List<Track> tracks) {
    return tracks.stream()
        .anyMatch(track -> track.isSeen() && Association.isNearTrack(estimate, track));
  }

  private boolean isTaken(String id) {
    return all.stream().anyMatch(track -> track.id().equals(id));
  }
}
