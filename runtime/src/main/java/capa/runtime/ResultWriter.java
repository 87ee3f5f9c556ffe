package capa.runtime;

import capa.events.Event;
import capa.events.Events;
import capa.events.Report;
import io.opentelemetry.api.trace.Span;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Writes what a stage makes of each message, and only then acknowledges it. Nothing is ever
 * negatively acknowledged; work that cannot finish is left for redelivery.
 */
final class ResultWriter {
  private static final Logger LOG = Logger.getLogger(ResultWriter.class);

  /** Unwritten output is counted in units of this size, each message taking at least one. */
  private static final int UNIT_BYTES = 256 << 10;

  private static final int UNITS = 64;

  private final Stage stage;
  private final StageWorker.Context context;
  private final StageMeters meters;
  private final Semaphore unwritten = new Semaphore(UNITS, true);
  private volatile boolean abandoned;
  private volatile @Nullable Throwable fault;

  ResultWriter(Stage stage, StageWorker.Context context, StageMeters meters) {
    this.stage = stage;
    this.context = context;
    this.meters = meters;
  }

  /**
   * Begins the answer to a message.
   *
   * @param entry whether it comes straight from its publisher
   */
  Reply to(ConsumerRecord<byte[], byte[]> record, Runnable acknowledge, boolean entry) {
    return new Reply(record, acknowledge, entry);
  }

  Optional<Throwable> fault() {
    return Optional.ofNullable(fault);
  }

  /** Writes no more answers. */
  void abandon() {
    abandoned = true;
  }

  void fail(Throwable cause) {
    if (!abandoned) {
      fault = cause;
      LOG.errorf(
          cause, "The %s stage left a message unanswered, and needs a restart", stage.name());
    }
  }

  /** One message on its way through. It is either answered or moved, once. */
  final class Reply {
    private final long start = System.nanoTime();
    private final ConsumerRecord<byte[], byte[]> record;
    private final Runnable acknowledge;
    private final IncomingRecord incoming;
    private final Span span;

    private Reply(ConsumerRecord<byte[], byte[]> record, Runnable acknowledge, boolean entry) {
      this.record = record;
      this.acknowledge = acknowledge;
      incoming = new IncomingRecord(record, entry);
      span = context.tracing().begin(stage.name(), incoming);
    }

    Job read() {
      return stage.read(incoming);
    }

    boolean isReadable() {
      return incoming.hasPayload();
    }

    /** A job that only names the message, for moving it without parsing it. */
    Job unread() {
      return Job.tooLargeToRead(incoming.fallbackId(true));
    }

    /** Passes the message on to the long lane's topic. */
    void move(Job job, Topic lane) {
      byte[] payload = incoming.payload();
      deliver(
          payload.length,
          () ->
              send(lane, job.id(), payload, "")
                  .thenRun(span::end)
                  .exceptionallyCompose(tooLarge -> refuse(job, payload).thenAccept(this::count)));
    }

    void answer(Job job, Event result) {
      byte[] value;
      try {
        value = Events.encode(result);
      } catch (RuntimeException | OutOfMemoryError e) {
        Report report =
            job.failed(
                e instanceof OutOfMemoryError ? "out-of-memory" : "internal-error",
                "The result cannot be encoded: " + e);
        answer(job, report, Events.encode(report));
        return;
      }
      answer(job, result, value);
    }

    private void answer(Job job, Event result, byte[] value) {
      meters.computed(result, System.nanoTime() - start);
      deliver(
          value.length + (job.isDeadLetter() ? record.serializedValueSize() : 0L),
          () ->
              send(result, value)
                  .thenApply(done -> result)
                  .exceptionallyCompose(tooLarge -> refuse(job, value))
                  .thenCombine(writeDeadLetter(job, result), (written, kept) -> written)
                  .thenAccept(this::count));
    }

    private void deliver(long bytes, Supplier<CompletableFuture<Void>> writing) {
      if (abandoned) {
        return;
      }
      int units = (int) Math.min(UNITS, 1 + bytes / UNIT_BYTES);
      unwritten.acquireUninterruptibly(units);
      writing
          .get()
          .thenRun(acknowledge)
          .whenComplete(
              (done, failure) -> {
                unwritten.release(units);
                meters.ended();
                if (failure != null) {
                  fail(failure);
                }
              });
    }

    /** Reports that a value was too large for its topic. */
    private CompletableFuture<Event> refuse(Job job, byte[] value) {
      Report report =
          job.failed(
              RecordError.TOO_LARGE,
              "The "
                  + stage.name()
                  + " stage's result of "
                  + value.length
                  + " bytes is more than its topic takes. Ask for less, or raise the topic's max.message.bytes.");
      return send(report, Events.encode(report)).thenApply(done -> report);
    }

    private CompletableFuture<Void> send(Event result, byte[] value) {
      if (!(result instanceof Report report)) {
        return send(stage.output(), result.id(), value, "");
      }
      // Work that has failed may be replayed, and then its good report must not look like a repeat.
      boolean failed = report.status() == Report.Status.FAILED;
      return send(
          Topic.REPORTS, report.id(), value, failed ? "/" + report.errors().get(0).code() : "");
    }

    private CompletableFuture<Void> send(Topic topic, String id, byte[] value, String variant) {
      return context
          .outbox()
          .apply(incoming.forward(stage.name(), topic, context.prefix(), id, value, variant));
    }

    private CompletableFuture<Void> writeDeadLetter(Job job, Event result) {
      if (!job.isDeadLetter() || !(result instanceof Report report)) {
        return CompletableFuture.completedFuture(null);
      }
      String cause = report.errors().get(0).message();
      return DeadLetter.keep(record, context.prefix(), stage.name(), cause, context.outbox())
          .thenRun(meters::deadLettered);
    }

    private void count(Event written) {
      if (written instanceof Report report && report.status() == Report.Status.FAILED) {
        LOG.warnf("The job at %s failed: %s", incoming.position(), report.errors().get(0).code());
      }
      meters.written(written, incoming);
      Tracing.end(span, written);
    }
  }
}
