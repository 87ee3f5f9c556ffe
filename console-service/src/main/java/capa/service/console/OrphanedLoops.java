package capa.service.console;

import capa.events.Events;
import capa.events.tracking.TrackEvent;
import capa.runtime.DaemonThreads;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Looks for loops that are running but silent, and has the simulated ones among them stopped. */
final class OrphanedLoops implements AutoCloseable {
  private final TopicListing tracks;
  private final Simulations simulations;
  private final Duration silence;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(new DaemonThreads("orphaned-loops"));

  /** The silent steps that have been dealt with. A real loop may wait for its hardware for days. */
  private final Set<RecordSummary> checked = new HashSet<>();

  OrphanedLoops(TopicListing tracks, Simulations simulations, Duration silence) {
    this.tracks = tracks;
    this.simulations = simulations;
    this.silence = silence;
    long period = Math.min(5000, silence.toMillis());
    timer.scheduleWithFixedDelay(this::check, period, period, TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private void check() {
    long before = System.currentTimeMillis() - silence.toMillis();
    Set<RecordSummary> silent =
        Set.copyOf(
            tracks.matching(
                last -> "running".equals(last.status()) && last.position().time() < before));
    checked.retainAll(silent);
    for (RecordSummary last : silent) {
      try {
        if (!checked.contains(last)) {
          simulations.stopIfOrphaned(Events.decode(tracks.records().at(last), TrackEvent.class));
          checked.add(last);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return;
      } catch (RuntimeException e) {
        Logger.getLogger(OrphanedLoops.class).debugf("A silent loop is checked again later: %s", e);
      }
    }
  }
}
