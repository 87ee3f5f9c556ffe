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

/** Scores how well a loop's tracks follow the truth. Nothing here is passed back to the tracker. */
public final class TrackingScore {
  /** The first steps are left out, while the filters learn the velocities. */
  public static final int SETTLING_STEPS = 10;

  /** A track farther than this from a target, in metres, is not following it. */
  private static final double MAX_DISTANCE = 0.5;

  /** If a look is less accurate than that, the limit is this many times its root bound. */
  private static final double MAX_ROOT_BOUNDS = 5;

  private final Map<String, String> followers = new HashMap<>();
  private Set<String> wereActive = Set.of();
  private long present;
  private long followed;
  private long losses;
  private long swaps;
  private double squares;
  private double worst;
  private double nees;
  private double velocitySquares;
  private double velocityNees;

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
                        .mapToDouble(
                            track -> Math.min(1, relativeDistance(track, target.getValue())))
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

  /**
   * A track's distance from a target, as a share of the greatest distance at which it still follows
   * that target.
   */
  private static double relativeDistance(TrackState track, Point target) {
    double bound = Objects.requireNonNullElse(track.bound(), 0.0);
    return track.motion().position().distanceTo(target)
        / Math.max(MAX_DISTANCE, MAX_ROOT_BOUNDS * bound);
  }

  /**
   * Adds the tracks after one step, counted from 0. The steps of several runs may follow each
   * other.
   */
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
              Point position = frame.position(name);
              Point velocity = truth.velocity(name, (int) step);
              double error = position.distanceTo(track.motion().position());
              String before = followers.put(name, track.id());
              swaps += before == null || before.equals(track.id()) ? 0 : 1;
              followed++;
              squares += error * error;
              worst = Math.max(worst, error);
              nees += track.motion().positionNees(position);
              velocitySquares += Math.pow(velocity.distanceTo(track.motion().velocity()), 2);
              velocityNees += track.motion().velocityNees(velocity);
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

  /** The number of track swaps, in which another track took a target over. */
  public long swaps() {
    return swaps;
  }

  /** The errors of the tracks that followed a target, if any did. */
  public Optional<Errors> errors() {
    return followed == 0
        ? Optional.empty()
        : Optional.of(
            new Errors(
                Math.sqrt(squares / followed),
                worst,
                nees / followed,
                Math.sqrt(velocitySquares / followed),
                velocityNees / followed));
  }

  /**
   * The errors of position, and then of velocity.
   *
   * @param rms the root mean squared error, in metres
   * @param worst the largest error, in metres
   * @param nees the mean normalised estimation error squared (NEES). For a consistent filter it is
   *     the number of unknown axes
   * @param velocityRms in m/s
   */
  public record Errors(
      double rms, double worst, double nees, double velocityRms, double velocityNees) {}
}
