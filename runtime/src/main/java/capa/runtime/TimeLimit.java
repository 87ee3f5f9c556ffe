package capa.runtime;

import capa.events.Event;
import capa.events.Report;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Interrupts a job that runs too long. */
final class TimeLimit {
  private final Duration limit;
  private final ScheduledThreadPoolExecutor clock = DaemonThreads.clock("time-limit");
  private final Map<Thread, Long> overdueSince = new ConcurrentHashMap<>();

  TimeLimit(Duration limit) {
    this.limit = limit;
  }

  /** The report on a job that has reached the limit. */
  Report exceeded(Job job) {
    return job.failed(
        "time-limit",
        "The job ran past the limit of "
            + limit.toMillis() / 1000.0
            + " s. Make it smaller, or raise capa.job-time-limit.");
  }

  /** Whether some job has gone on for {@code maxWait} after it was interrupted. */
  boolean hasRunaway(Duration maxWait) {
    return overdueSince.values().stream()
        .anyMatch(since -> System.nanoTime() - since > maxWait.toNanos());
  }

  void close() {
    clock.shutdownNow();
  }

  /**
   * Runs a job on this thread, for the given time at most. When that or the limit is up, the job is
   * interrupted, {@code overdue} runs at once on another thread, and the result is empty.
   */
  Optional<Event> run(Job job, Duration time, Runnable overdue) {
    Thread thread = Thread.currentThread();
    AtomicBoolean ended = new AtomicBoolean();
    Future<?> alarm =
        clock.schedule(
            () -> {
              synchronized (ended) {
                if (ended.get()) {
                  return;
                }
                overdueSince.put(thread, System.nanoTime());
                thread.interrupt();
              }
              overdue.run();
            },
            (time.compareTo(limit) < 0 ? time : limit).toNanos(),
            TimeUnit.NANOSECONDS);
    Event result = job.run();
    alarm.cancel(false);
    synchronized (ended) {
      ended.set(true);
      if (overdueSince.remove(thread) != null) {
        Thread.interrupted();
        return Optional.empty();
      }
    }
    return Optional.of(result);
  }
}
