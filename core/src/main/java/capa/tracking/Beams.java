package capa.tracking;

import capa.design.Design;
import capa.scenario.Anchor;
import capa.scenario.WarmStart;
import capa.scene.Complex;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A design, kept as the start of the next.
 *
 * @param tracks the ids of the tracks that the anchors' targets were
 */
public record Beams(List<String> tracks, int snapshots, WarmStart start) {

  static Beams of(List<Track> tracks, Design design) {
    return new Beams(
        tracks.stream().map(Track::id).toList(),
        design.weights().rows(),
        new WarmStart(design.anchors(), design.weights().entries()));
  }

  /** The beams of those tracks that remain, numbered as they now are; null if there are none. */
  @Nullable WarmStart startFor(List<Track> now, int snapshotsNow) {
    List<String> ids = now.stream().map(Track::id).toList();
    List<Anchor> anchors = new ArrayList<>();
    List<Boolean> kept = new ArrayList<>();
    for (Anchor anchor : start.anchors()) {
      // The design came back from outside, so nothing about it is taken on trust.
      int target =
          anchor.target() >= 0 && anchor.target() < tracks.size()
              ? ids.indexOf(tracks.get(anchor.target()))
              : -1;
      kept.addAll(Collections.nCopies(anchor.kind().functionsPerTarget(), target >= 0));
      if (target >= 0) {
        anchors.add(new Anchor(target, anchor.position(), anchor.kind()));
      }
    }
    List<Complex> weights = start.weights();
    if (anchors.isEmpty()
        || snapshots != snapshotsNow
        || weights.size() != snapshots * kept.size()) {
      return null;
    }
    return new WarmStart(
        anchors,
        IntStream.range(0, weights.size())
            .filter(i -> kept.get(i % kept.size()))
            .mapToObj(weights::get)
            .toList());
  }
}
