package capa.runtime;

import capa.events.Event;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Interrupts a job that runs too long. */
final class TimeLimit {
  private static final ScheduledThreadPoolExecutor CLOCK =
      new ScheduledThreadPoolExecutor(1, new DaemonThreads("time-limit"));

  static {
    CLOCK.setRemoveOnCancelPolicy(true);
    // With a tick always due sooner, setting an alarm does not wake the thread for each message.
    CLOCK.scheduleWithFixedDelay(() -> {}, 1, 1, TimeUnit.SECONDS);
  }

  private TimeLimit() {}

  /**
   * Runs a job on this thread. When its time is up, the job is interrupted, {@code overdue} runs at
   * once on another thread, and the result is empty.
   */
  static Optional<Event> run(Job job, Duration time, Runnable overdue) {
    FutureTask<Event> task = new FutureTask<>(job::run);
    Runnable interrupt =
        () -> {
          if (task.cancel(true)) {
            overdue.run();
          }
        };
    Future<?> alarm = CLOCK.schedule(interrupt, time.toNanos(), TimeUnit.NANOSECONDS);
    task.run();
    alarm.cancel(false);
    try {
      return Optional.of(task.get());
    } catch (CancellationException e) {
      Thread.interrupted();
      return Optional.empty();
    } catch (ExecutionException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
