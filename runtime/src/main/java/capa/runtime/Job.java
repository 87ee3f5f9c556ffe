package capa.runtime;

import capa.events.Event;
import capa.events.Report;
import capa.events.Timings;
import capa.quadrature.Plan;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import java.time.Duration;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** One message's computing, whether it came over Kafka or from a direct call. */
public final class Job {
  /** Core seconds up to which a job is short: a few of them ahead of another are not felt. */
  private static final double SHORT_SECONDS = 0.3;

  /** Time enough for a short job on a busy machine, or in a JVM that is still compiling. */
  private static final Duration SHORT_LIMIT = Duration.ofSeconds(3);

  /** A tracking look may take this many times more, since its loop stands still while it waits. */
  private static final int LOOK_ALLOWANCE = 10;

  private final String id;
  private final Supplier<? extends Event> work;
  private final UnaryOperator<Report> history;
  private final boolean unreadable;
  private final DoubleSupplier seconds;
  private final int allowance;

  private Job(
      String id,
      Supplier<? extends Event> work,
      UnaryOperator<Report> history,
      boolean unreadable,
      DoubleSupplier seconds,
      int allowance) {
    this.id = id;
    this.work = work;
    this.history = history;
    this.unreadable = unreadable;
    this.seconds = seconds;
    this.allowance = allowance;
  }

  /** A job for the scenario {@code id}. The work may throw {@link RejectedException}. */
  public static Job of(String id, Supplier<? extends Event> work) {
    return new Job(id, work, report -> report, false, () -> 0, 1);
  }

  /**
   * Input that was refused as it was read. If it is unreadable, it is kept as a dead letter too.
   */
  public static Job refused(Report report, boolean unreadable) {
    return new Job(report.id(), () -> report, same -> same, unreadable, () -> 0, 1);
  }

  /** A message that did not fit in the heap as it was read. */
  static Job tooLargeToRead(String id) {
    return of(id, () -> Report.failed(id, outOfMemoryError()))
        .costing(() -> Double.POSITIVE_INFINITY, false);
  }

  /** This job, with the earlier stages' warnings and timings to show if it goes wrong. */
  public Job after(Plan plan, Timings timings) {
    return new Job(id, work, report -> report.after(plan, timings), unreadable, seconds, allowance);
  }

  /** This job, with a {@link Cost} in seconds by which its lane is chosen. */
  public Job costing(DoubleSupplier guess, boolean isLook) {
    return new Job(id, work, history, unreadable, guess, isLook ? LOOK_ALLOWANCE : 1);
  }

  /** Whether it belongs in the long lane. A job too odd to be priced is soon rejected. */
  public boolean isLong() {
    try {
      return seconds.getAsDouble() > allowance * SHORT_SECONDS;
    } catch (RuntimeException e) {
      return false;
    }
  }

  /** The next event, or else a report that says why there is none. */
  public Event run() {
    try {
      return work.get();
    } catch (RejectedException e) {
      return history.apply(Report.rejected(id, e.errors()));
    } catch (OutOfMemoryError e) {
      return outOfMemory();
    } catch (RuntimeException | StackOverflowError | AssertionError | LinkageError e) {
      // A parallel kernel may hand its error back wrapped.
      if (e.getCause() instanceof OutOfMemoryError) {
        return outOfMemory();
      }
      StackTraceElement[] trace = e.getStackTrace();
      return failed(
          "internal-error",
          "The computation failed: " + e + (trace.length > 0 ? " at " + trace[0] : ""));
    }
  }

  /** The seconds since a reading of {@link System#nanoTime()}, for a report's timings. */
  public static double secondsSince(long start) {
    return (System.nanoTime() - start) / 1e9;
  }

  /** Whether the job that gave this result could succeed with more of the heap to itself. */
  static boolean ranOutOfMemory(Event result) {
    return result instanceof Report report
        && report.errors().stream().anyMatch(error -> error.code().equals("out-of-memory"));
  }

  /** How long it may stay in the short lane. */
  Duration shortLimit() {
    return SHORT_LIMIT.multipliedBy(allowance);
  }

  /** Whether this is the job of {@link #tooLargeToRead}. */
  boolean didNotFit() {
    return isLong() && Double.isInfinite(seconds.getAsDouble());
  }

  String id() {
    return id;
  }

  boolean unreadable() {
    return unreadable;
  }

  Report failed(String code, String message) {
    return history.apply(Report.failed(id, new Notice(code, "", message)));
  }

  private Report outOfMemory() {
    return history.apply(Report.failed(id, outOfMemoryError()));
  }

  private static Notice outOfMemoryError() {
    return new Notice(
        "out-of-memory",
        "",
        "The job does not fit in a heap of "
            + (Runtime.getRuntime().maxMemory() >> 20)
            + " MiB. Raise -Xmx, or use fewer targets, nodes or samples.");
  }
}
