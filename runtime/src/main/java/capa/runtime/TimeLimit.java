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
import java.util.function.Consumer;
import java.util.function.Supplier;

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
   *
   * @param small as for {@link SharedHeap}
   */
  void run(Job job, boolean small, Consumer<Event> answer) throws InterruptedException {
    // Each attempt has its own clock, so that waiting for another job's memory does not count.
    Supplier<Optional<Event>> attempt =
        () -> attempt(limit, job, () -> answer.accept(tooLong(job)));
    SharedHeap.run(attempt, small, result -> result.filter(Job::ranOutOfMemory).isPresent())
        .ifPresent(answer);
  }

  /**
   * Runs a job on this thread, and calls either {@code answer} or, at the time given, the other.
   */
  void tryWithin(Duration time, Job job, Consumer<Event> answer, Runnable overdue) {
    attempt(time.compareTo(limit) < 0 ? time : limit, job, overdue).ifPresent(answer);
  }

  /** Whether some job has gone on for {@code patience} after it was interrupted. */
  boolean hasRunaway(Duration patience) {
    return overdueSince.values().stream()
        .anyMatch(since -> System.nanoTime() - since > patience.toNanos());
  }

  void close() {
    clock.shutdownNow();
  }

  /** Empty if the time ran out. */
  private Optional<Event> attempt(Duration time, Job job, Runnable overdue) {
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
            time.toNanos(),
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

  private Report tooLong(Job job) {
    return job.failed(
        "time-limit",
        "The job ran past the limit of "
            + limit.toMillis() / 1000.0
            + " s. Make it smaller, or raise capa.job-time-limit.");
  }
}
