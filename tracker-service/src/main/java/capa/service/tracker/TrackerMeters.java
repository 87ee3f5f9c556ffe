package capa.service.tracker;

import capa.events.tracking.LoopState;
import capa.events.tracking.TrackEvent;
import capa.tracking.Loop;
import capa.tracking.Track;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tracker's Prometheus metrics. No label holds a loop's id. */
final class TrackerMeters {
  private static final Duration[] BUCKETS =
      Stream.of(1, 2, 5, 10, 25, 50, 100, 250, 500, 1000, 5000)
          .map(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final Timer step;
  private final Timer update;
  private final Counter losses;
  private final Counter failedLooks;
  private final Counter failedLoops;
  private final Counter deadLetters;
  private final Map<String, Long> lastSteps = new HashMap<>();
  private final Map<Integer, LoopStore> stores;

  TrackerMeters(MeterRegistry registry, Map<Integer, LoopStore> stores) {
    this.stores = stores;
    step =
        Timer.builder("capa.tracker.step")
            .description("Time from one step of a loop to its next")
            .serviceLevelObjectives(BUCKETS)
            .register(registry);
    update =
        Timer.builder("capa.tracker.update")
            .description("Time to filter a report and write the state, the step and the next look")
            .serviceLevelObjectives(BUCKETS)
            .register(registry);
    losses =
        Counter.builder("capa.tracker.losses")
            .description("Established tracks that were lost")
            .register(registry);
    failedLooks =
        Counter.builder("capa.tracker.failed.looks")
            .description("Looks that could not be computed")
            .register(registry);
    failedLoops =
        Counter.builder("capa.tracker.failed.loops")
            .description("Loops that gave up")
            .register(registry);
    deadLetters =
        Counter.builder("capa.dead.letters")
            .description("Unreadable messages set aside")
            .tag("stage", GroupMember.NAME)
            .register(registry);
    Gauge.builder("capa.tracker.loops", () -> loops().count())
        .description("Loops that this replica runs")
        .register(registry);
    Gauge.builder(
            "capa.tracker.active.tracks",
            () ->
                loops()
                    .flatMap(loop -> loop.tracks().all().stream())
                    .filter(Track::isActive)
                    .count())
        .description("Tracks of those loops that are not lost")
        .register(registry);
  }

  /** Counts a change that began at the given {@link System#nanoTime()}. */
  void changed(@Nullable Loop before, LoopState state, long start) {
    long now = System.nanoTime();
    update.record(now - start, TimeUnit.NANOSECONDS);
    Loop after = state.loop();
    TrackEvent event = state.event();
    if (event != null && event.status() == TrackEvent.Status.FAILED) {
      failedLoops.increment();
    }
    if (before == null || after == null || !before.look().run().equals(after.look().run())) {
      // Also forgets loops that another replica has taken over.
      lastSteps
          .keySet()
          .removeIf(
              id ->
                  id.equals(state.id())
                      || stores.values().stream().allMatch(store -> store.loop(id) == null));
      return;
    }
    if (after.failures() > before.failures()) {
      failedLooks.increment();
    }
    if (after.steps() > before.steps()) {
      Long last = lastSteps.put(state.id(), now);
      if (last != null) {
        step.record(now - last, TimeUnit.NANOSECONDS);
      }
      Set<String> wereActive =
          before.tracks().all().stream()
              .filter(Track::isActive)
              .map(Track::id)
              .collect(Collectors.toSet());
      losses.increment(
          (double)
              after.tracks().all().stream()
                  .filter(track -> !track.isActive() && wereActive.contains(track.id()))
                  .count());
    }
  }

  void loopFailed() {
    failedLoops.increment();
  }

  void deadLettered() {
    deadLetters.increment();
  }

  private Stream<Loop> loops() {
    return stores.values().stream().flatMap(store -> store.loops().stream());
  }
}
