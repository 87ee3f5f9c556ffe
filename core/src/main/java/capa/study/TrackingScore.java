package capa.study;

import capa.matrix.Assignment;
import capa.scene.Point;
import capa.tracking.Track;
import capa.tracking.TrackState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** How well steps follow the truth. It only watches: nothing here reaches the tracker. */
public final class TrackingScore {
  /** The first steps are left out, while the filters learn the velocities. */
  public static final int SETTLING_STEPS = 10;

  /** A track farther than this from a target, in metres, is not following it. */
  private static final double NEAR = 0.5;

  /** Where a look cannot tell so finely, this many times its root bound takes that place. */
  private static final double NEAR_BOUNDS = 5;

  private final Map<String, String> followers = new HashMap<>();
  private Set<String> wereActive = Set.of();
  private long present;
  private long followed;
  private long losses;
  private long swaps;
  private double squares;
  private double worst;
  private double nees;

  /** The active track that follows each true target, by the target's name. */
  public static <T extends TrackState> Map<String, T> match(Truth.Frame frame, List<T> tracks) {
    List<T> active = tracks.stream().filter(track -> track.status() != Track.Status.LOST).toList();
    List<Map.Entry<String, Point>> targets =
        List.copyOf(new TreeMap<>(frame.positions()).entrySet());
    double[][] distances =
        targets.stream()
            .map(
                target ->
                    active.stream()
                        .mapToDouble(track -> Math.min(1, farness(track, target.getValue())))
                        .toArray())
            .toArray(double[][]::new);
    int[] partners = Assignment.minimumCost(distances);
    Map<String, T> matches = new TreeMap<>();
    for (int n = 0; n < partners.length; n++) {
      if (partners[n] >= 0 && distances[n][partners[n]] < 1) {
        matches.put(targets.get(n).getKey(), active.get(partners[n]));
      }
    }
    return matches;
  }

  /** The distance as a share of the most at which a track still follows a target. */
  private static double farness(TrackState track, Point target) {
    double bound = Objects.requireNonNullElse(track.bound(), 0.0);
    return track.motion().position().distanceTo(target) / Math.max(NEAR, NEAR_BOUNDS * bound);
  }

  /** Takes the tracks after a step, counted from 0. Steps of several runs may follow each other. */
  public void add(Truth truth, long step, List<? extends TrackState> tracks) {
    if (step == 0) {
      followers.clear();
      wereActive = Set.of();
    }
    losses +=
        tracks.stream()
            .filter(track -> track.status() == Track.Status.LOST && wereActive.contains(track.id()))
            .count();
    wereActive =
        tracks.stream()
            .filter(track -> track.status() != Track.Status.LOST)
            .map(TrackState::id)
            .collect(Collectors.toSet());
    if (step < SETTLING_STEPS) {
      return;
    }
    Truth.Frame frame = truth.frames().get((int) step);
    present += frame.positions().size();
    match(frame, tracks)
        .forEach(
            (name, track) -> {
              Point position = Objects.requireNonNull(frame.positions().get(name));
              double error = position.distanceTo(track.motion().position());
              String before = followers.put(name, track.id());
              swaps += before == null || before.equals(track.id()) ? 0 : 1;
              followed++;
              squares += error * error;
              worst = Math.max(worst, error);
              nees += track.motion().squaredDeviations(position);
            });
  }

  public boolean isEmpty() {
    return present == 0;
  }

  /** The share of the targets, over all steps, that a track followed. */
  public double followed() {
    return (double) followed / Math.max(1, present);
  }

  /** How often an active track was lost. */
  public long losses() {
    return losses;
  }

  /** How often another track took a target over. */
  public long swaps() {
    return swaps;
  }

  /** The errors of the tracks that followed a target, if any did. */
  public Optional<Errors> errors() {
    return followed == 0
        ? Optional.empty()
        : Optional.of(new Errors(Math.sqrt(squares / followed), worst, nees / followed));
  }

  /**
   * Errors of position.
   *
   * @param rms in metres, as is {@code worst}
   * @param nees the mean squared error in the filter's own standard deviations; for an honest
   *     filter, the number of axes that are not known
   */
  public record Errors(double rms, double worst, double nees) {}
}
