package capa.cli.track;

import capa.cli.output.Display;
import capa.events.TreeWriter;
import capa.events.tracking.TrackEvent;
import capa.matrix.Assignment;
import capa.scene.Point;
import capa.simulation.Truth;
import capa.tracking.Track;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** How well steps follow the truth. It only watches: nothing here reaches the tracker. */
final class Score {
  /** The first steps are left out, while the filters learn the velocities. */
  static final int SETTLING_STEPS = 10;

  static final List<String> HEADINGS =
      List.of("followed", "lost", "swapped", "RMSE", "worst", "mean NEES");

  /** A track farther than this from a target, in metres, is not following it. */
  private static final double NEAR = 0.5;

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
  static Map<String, TrackEvent.Followed> match(Truth.Frame frame, TrackEvent step) {
    List<TrackEvent.Followed> active =
        step.targets().stream().filter(track -> track.status() != Track.Status.LOST).toList();
    List<Map.Entry<String, Point>> targets =
        List.copyOf(new TreeMap<>(frame.positions()).entrySet());
    double[][] distances =
        targets.stream()
            .map(
                target ->
                    active.stream()
                        .mapToDouble(
                            track -> Math.min(NEAR, track.position().distanceTo(target.getValue())))
                        .toArray())
            .toArray(double[][]::new);
    int[] partners = Assignment.cheapest(distances);
    Map<String, TrackEvent.Followed> matches = new TreeMap<>();
    for (int n = 0; n < partners.length; n++) {
      if (partners[n] >= 0 && distances[n][partners[n]] < NEAR) {
        matches.put(targets.get(n).getKey(), active.get(partners[n]));
      }
    }
    return matches;
  }

  /** Steps of several runs may follow each other. */
  void add(Truth truth, TrackEvent step) {
    if (step.step() == 0) {
      followers.clear();
      wereActive = Set.of();
    }
    losses +=
        step.targets().stream()
            .filter(track -> track.status() == Track.Status.LOST && wereActive.contains(track.id()))
            .count();
    wereActive =
        step.targets().stream()
            .filter(track -> track.status() != Track.Status.LOST)
            .map(TrackEvent.Followed::id)
            .collect(Collectors.toSet());
    if (step.step() < SETTLING_STEPS) {
      return;
    }
    Truth.Frame frame = truth.frames().get((int) step.step());
    present += frame.positions().size();
    match(frame, step)
        .forEach(
            (name, track) -> {
              Point position = Objects.requireNonNull(frame.positions().get(name));
              double error = position.distanceTo(track.position());
              String before = followers.put(name, track.id());
              swaps += before == null || before.equals(track.id()) ? 0 : 1;
              followed++;
              squares += error * error;
              worst = Math.max(worst, error);
              nees += track.motion().squaredDeviations(position);
            });
  }

  boolean isEmpty() {
    return present == 0;
  }

  /** The values under {@link #HEADINGS}. */
  List<String> cells() {
    String share = String.format(Locale.ROOT, "%.1f %%", 100.0 * followed / Math.max(1, present));
    return followed == 0
        ? List.of(share, "" + losses, "" + swaps, "-", "-", "-")
        : List.of(
            share,
            "" + losses,
            "" + swaps,
            Display.measure(Math.sqrt(squares / followed), "m"),
            Display.measure(worst, "m"),
            Display.digits(nees / followed, 3));
  }

  Map<String, Object> tree() {
    Map<String, Object> tree =
        TreeWriter.object(
            "followed", (double) followed / Math.max(1, present), "lost", losses, "swapped", swaps);
    if (followed > 0) {
      tree.putAll(
          TreeWriter.object(
              "rmse", Math.sqrt(squares / followed), "worst", worst, "nees", nees / followed));
    }
    return tree;
  }
}
