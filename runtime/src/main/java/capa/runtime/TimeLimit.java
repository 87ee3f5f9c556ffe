package capa.runtime;

import capa.events.Event;
import capa.events.Report;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** Answers for a job that runs too long, and interrupts it. */
final class TimeLimit {
  private final Duration limit;
  private final ScheduledThreadPoolExecutor clock = DaemonThreads.clock("time-limit");
  private final Map<Thread, Long> overdueSince = new ConcurrentHashMap<>();

  TimeLimit(Duration limit) {
    this.limit = limit;
  }

  /**
   * Runs a job on this thread. Its answer is given once: when it ends, or at the limit, even if the
   * job ignores the interruption.
   */
  void run(Job job, Consumer<Event> answer) throws InterruptedException {
    AtomicBoolean expired = new AtomicBoolean();
    // Each attempt has its own clock, so that waiting for another job's memory does not count.
    Event result = SharedHeap.run(() -> attempt(job, expired, answer));
    if (!expired.get()) {
      answer.accept(result);
    }
  }

  /** Whether some job has gone on for {@code patience} after it was interrupted. */
  boolean hasRunaway(Duration patience) {
    return overdueSince.values().stream()
        .anyMatch(since -> System.nanoTime() - since > patience.toNanos());
  }

  void close() {
    clock.shutdownNow();
  }

  private Event attempt(Job job, AtomicBoolean expired, Consumer<Event> answer) {
    Thread thread = Thread.currentThread();
    AtomicBoolean ended = new AtomicBoolean();
    Future<?> alarm =
        clock.schedule(
            () -> {
              synchronized (ended) {
                if (ended.get()) {
                  return;
                }
                expired.set(true);
                overdueSince.put(thread, System.nanoTime());
                thread.interrupt();
              }
              answer.accept(tooLong(job));
            },
            limit.toNanos(),
            TimeUnit.NANOSECONDS);
    Event result = job.run();
    alarm.cancel(false);
    synchronized (ended) {
      ended.set(true);
      if (overdueSince.remove(thread) != null) {
        Thread.interrupted();
        return tooLong(job);
      }
    }
    return result;
  }

  private Report tooLong(Job job) {
    return job.failed(
        "time-limit",
        "The job ran past the limit of "
            + limit.toMillis() / 1000.0
            + " s. Make it smaller, or raise capa.job-time-limit.");
  }
}
