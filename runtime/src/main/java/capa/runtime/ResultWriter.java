package capa.runtime;

import capa.events.Event;
import capa.events.Events;
import capa.events.Report;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.StatusCode;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.jboss.logging.Logger;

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

  ResultWriter(Stage stage, StageWorker.Context context) {
    this.stage = stage;
    this.context = context;
    meters = new StageMeters(context.registry(), stage.name());
  }

  /** Writes no more answers. */
  void abandon() {
    abandoned = true;
  }

  /** Runs a part of the work on a message. If that fails, nothing else will answer the message. */
  void guard(ConsumerMonitor monitor, Runnable work) {
    try {
      work.run();
    } catch (RuntimeException | Error e) {
      fail(monitor, e);
    }
  }

  private void fail(ConsumerMonitor monitor, Throwable cause) {
    if (!abandoned) {
      monitor.watchdog.start(this, Duration.ZERO, "A message was left unanswered: " + cause);
      LOG.errorf(
          cause, "The %s stage left a message unanswered, and needs a restart", stage.name());
    }
  }

  /** One message on its way through. It is either answered or moved, once. */
  final class Reply {
    final ConsumerRecord<byte[], byte[]> record;
    final IncomingRecord incoming;
    final ConsumerMonitor monitor;
    private final Message<?> message;
    private final long start = System.nanoTime();
    private final Span span;

    Reply(ConsumerRecord<byte[], byte[]> record, ConsumerMonitor monitor, Message<?> message) {
      this.record = record;
      this.monitor = monitor;
      this.message = message;
      incoming =
          new IncomingRecord(record, stage.isEntry() && !record.topic().endsWith(Topic.LONG));
      span = context.tracing().begin(stage.name(), incoming);
      meters.inFlight.incrementAndGet();
    }

    /** Passes the message on to the long lane's topic. */
    void move(Job job, Topic lane) {
      byte[] payload = incoming.payload();
      deliver(
          payload.length,
          () ->
              RecordError.orIfTooLarge(
                  send(lane, job.id(), payload, "").thenRun(span::end),
                  () -> refuse(job, payload)));
    }

    void answer(Job job, Event result) {
      byte[] value;
      try {
        value = Events.encode(result);
      } catch (RuntimeException | OutOfMemoryError e) {
        String code = e instanceof OutOfMemoryError ? "out-of-memory" : "internal-error";
        answer(job, job.failed(code, "The result cannot be encoded: %s", e));
        return;
      }
      meters.duration.record(Duration.ofNanos(System.nanoTime() - start));
      deliver(
          value.length + (job.isDeadLetter() ? record.serializedValueSize() : 0L),
          () ->
              CompletableFuture.allOf(
                  RecordError.orIfTooLarge(send(result, value), () -> refuse(job, value)),
                  writeDeadLetter(job, result)));
    }

    private void deliver(long bytes, Supplier<CompletableFuture<Void>> writing) {
      if (abandoned) {
        return;
      }
      int units = (int) Math.min(UNITS, 1 + bytes / UNIT_BYTES);
      unwritten.acquireUninterruptibly(units);
      writing
          .get()
          .thenCompose(written -> message.ack())
          .whenComplete(
              (done, failure) -> {
                unwritten.release(units);
                meters.inFlight.decrementAndGet();
                if (failure == null) {
                  monitor.acknowledged(record);
                } else {
                  fail(monitor, failure);
                }
              });
    }

    /** Reports that a value was too large for its topic. */
    private CompletableFuture<Void> refuse(Job job, byte[] value) {
      Report report =
          job.failed(
              RecordError.TOO_LARGE,
              "The %s stage's result of %d bytes is more than its topic takes. Ask for less, or raise the topic's max.message.bytes.",
              stage.name(),
              value.length);
      return send(report, Events.encode(report));
    }

    private CompletableFuture<Void> send(Event result, byte[] value) {
      String failure =
          result instanceof Report report && report.status() == Report.Status.FAILED
              ? report.errors().get(0).code()
              : "";
      Topic topic = result instanceof Report ? Topic.REPORTS : stage.output();
      // Work that has failed may be replayed, and then its good report must not look like a repeat.
      return send(topic, result.id(), value, failure.isEmpty() ? "" : "/" + failure)
          .thenRun(
              () -> {
                if (!failure.isEmpty()) {
                  LOG.warnf("The job at %s failed: %s", incoming.position(), failure);
                  span.setStatus(StatusCode.ERROR, failure);
                }
                meters.written(result, incoming);
                span.setAttribute("capa.id", result.id()).end();
              });
    }

    private CompletableFuture<Void> send(Topic topic, String id, byte[] value, String variant) {
      return write(incoming.forward(stage.name(), topic, context.prefix(), id, value, variant));
    }

    private CompletableFuture<Void> writeDeadLetter(Job job, Event result) {
      if (!job.isDeadLetter() || !(result instanceof Report report)) {
        return CompletableFuture.completedFuture(null);
      }
      String cause = report.errors().get(0).message();
      return DeadLetter.keep(record, context.prefix(), stage.name(), cause, this::write)
          .thenRun(meters.deadLetters::increment);
    }

    /** The connector tries for as long as it takes, unless the record itself is at fault. */
    private CompletableFuture<Void> write(ProducerRecord<byte[], byte[]> output) {
      CompletableFuture<Void> write = context.outbox().apply(output);
      monitor.watchdog.start(write, "An answer cannot be written to " + output.topic() + ".");
      return write.whenComplete((done, failure) -> monitor.watchdog.stop(write));
    }
  }
}
