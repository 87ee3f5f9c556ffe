package capa.runtime;

import capa.events.Event;
import capa.events.Report;
import capa.events.Timings;
import capa.planning.Cost;
import capa.quadrature.Plan;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import java.time.Duration;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** One message's computing, whether it came over Kafka or from a direct call. */
public final class Job {
  /** A job is short if it needs at most this many seconds of one core. */
  private static final double SHORT_SECONDS = 0.3;

  /**
   * A short job ends within this time even on a busy machine, or in a JVM that is still compiling.
   */
  private static final Duration SHORT_LIMIT = Duration.ofSeconds(3);

  /** A tracking look may take this many times more, since its loop stands still while it waits. */
  private static final int LOOK_ALLOWANCE = 10;

  private final String id;
  private final Supplier<? extends Event> work;
  private UnaryOperator<Report> history = report -> report;
  private Cost cost = new Cost(0, 0);
  private int allowance = 1;
  private boolean refused;
  private boolean deadLetter;

  private Job(String id, Supplier<? extends Event> work) {
    this.id = id;
    this.work = work;
  }

  /** A job for the scenario {@code id}. The work may throw {@link RejectedException}. */
  public static Job of(String id, Supplier<? extends Event> work) {
    return new Job(id, work);
  }

  /** Input that is answered without being computed, and perhaps kept as a dead letter too. */
  public static Job refused(Report report, boolean deadLetter) {
    Job job = new Job(report.id(), () -> report);
    job.refused = true;
    job.deadLetter = deadLetter;
    return job;
  }

  /** A message that did not fit in the heap as it was read. */
  static Job tooLargeToRead(String id) {
    Supplier<Event> work =
        () -> {
          throw new OutOfMemoryError();
        };
    return of(id, work).costing(() -> new Cost(Double.POSITIVE_INFINITY, 0), false);
  }

  /** Adds the earlier stages' warnings and timings, to be shown if this job goes wrong. */
  public Job after(Plan plan, Timings timings) {
    history = report -> report.after(plan, timings);
    return this;
  }

  /** Adds the estimate by which the job's lane is chosen and its memory is reserved. */
  public Job costing(Supplier<Cost> estimate, boolean isLook) {
    try {
      cost = estimate.get();
    } catch (RuntimeException e) {
      // A job whose cost cannot be estimated is invalid, and is rejected as soon as it runs.
      return this;
    }
    allowance = isLook ? LOOK_ALLOWANCE : 1;
    return this;
  }

  /** Whether it belongs in the long lane. */
  public boolean isLong() {
    return cost.seconds() > allowance * SHORT_SECONDS;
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
      String place = e.getStackTrace().length > 0 ? " at " + e.getStackTrace()[0] : "";
      return failed("internal-error", "The computation failed: %s%s", e, place);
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
    return Double.isInfinite(cost.seconds());
  }

  String id() {
    return id;
  }

  boolean isRefused() {
    return refused;
  }

  boolean isDeadLetter() {
    return deadLetter;
  }

  long bytes() {
    return (long) cost.bytes();
  }

  /** This job, or else its refusal if it could never be admitted. */
  Job admitted() {
    String advice =
        "The job needs about %d MiB, and this service's heap has %d MiB for jobs. Raise -Xmx, or use fewer targets, frequencies, nodes or samples.";
    return bytes() <= SharedHeap.CAPACITY
        ? this
        : refused(failed("out-of-memory", advice, bytes() >> 20, SharedHeap.CAPACITY >> 20), false);
  }

  Report failed(String code, String format, Object... values) {
    return history.apply(Report.failed(id, Notice.of(code, "", format, values)));
  }

  Report outOfMemory() {
    return failed(
        "out-of-memory",
        "The job does not fit in a heap of %d MiB. Raise -Xmx, or use fewer targets, nodes or samples.",
        Runtime.getRuntime().maxMemory() >> 20);
  }

  Report timedOut(Duration limit) {
    return failed(
        "time-limit",
        "The job ran past the limit of %s s. Make it smaller, or raise capa.job-time-limit.",
        limit.toMillis() / 1000.0);
  }
}
