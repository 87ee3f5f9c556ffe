package capa.runtime;

import capa.events.Event;
import capa.events.Events;
import capa.events.Report;
import io.opentelemetry.api.trace.Span;
import io.smallrye.reactive.messaging.kafka.api.IncomingKafkaRecordMetadata;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Serves one stage: reads each message, computes, writes the answer, and only then acknowledges.
 * Nothing is ever negatively acknowledged; work that cannot finish is left for redelivery.
 */
public final class Worker {
  private static final Logger LOG = Logger.getLogger(Worker.class);

  /** Unwritten output is counted in units of this size, each message taking at least one. */
  private static final int UNIT_BYTES = 256 << 10;

  private static final int UNITS = 64;

  /** What all of a process's workers share. */
  record Surroundings(
      String prefix,
      Function<ProducerRecord<byte[], byte[]>, CompletableFuture<Void>> outbox,
      TimeLimit timeLimit,
      Tracing tracing) {}

  private record Read(Job job) implements Event {
    @Override
    public String id() {
      return job.id();
    }
  }

  private final Stage stage;
  private final Surroundings around;
  private final StageMeters meters;
  private final ExecutorService threads;
  private final Semaphore unwritten = new Semaphore(UNITS, true);
  private volatile boolean draining;
  private volatile boolean abandoned;
  private volatile @Nullable Throwable fault;

  Worker(Stage stage, int threadCount, Surroundings around, StageMeters meters) {
    this.stage = stage;
    this.around = around;
    this.meters = meters;
    threads = Executors.newFixedThreadPool(threadCount, new DaemonThreads(stage.name()));
  }

  /**
   * Takes a message from the stage's channel.
   *
   * @return completes when a thread has begun it, so that the channel offers no more than can be
   *     computed
   */
  @SuppressWarnings("unchecked")
  public CompletionStage<Void> accept(Message<byte[]> message) {
    return accept(
        message.getMetadata(IncomingKafkaRecordMetadata.class).orElseThrow().getRecord(),
        message::ack);
  }

  CompletableFuture<Void> accept(ConsumerRecord<byte[], byte[]> record, Runnable acknowledge) {
    CompletableFuture<Void> begun = new CompletableFuture<>();
    try {
      threads.execute(
          () -> {
            if (!draining) {
              meters.began();
              begun.complete(null);
              serve(record, acknowledge);
            }
          });
    } catch (RejectedExecutionException e) {
      LOG.debugf(
          "Stopping: offset %d of %s is left for redelivery", record.offset(), record.topic());
    }
    return begun;
  }

  String name() {
    return stage.name();
  }

  /** What left a message unanswered, and so holds back its partition's commits until a restart. */
  Optional<Throwable> fault() {
    return Optional.ofNullable(fault);
  }

  /** Begins no more messages. */
  void drain() {
    draining = true;
  }

  boolean isIdle() {
    return meters.inFlight() == 0;
  }

  /** Interrupts running jobs without answering for them. */
  void abandon() {
    abandoned = true;
    threads.shutdownNow();
  }

  private void serve(ConsumerRecord<byte[], byte[]> record, Runnable acknowledge) {
    try {
      new Delivery(record, acknowledge).compute();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  private void fail(Throwable cause) {
    if (!abandoned) {
      fault = cause;
      LOG.errorf(
          cause, "The %s stage left a message unanswered, and needs a restart", stage.name());
    }
  }

  /** One message on its way through. */
  private final class Delivery {
    private final long start = System.nanoTime();
    private final ConsumerRecord<byte[], byte[]> record;
    private final Runnable acknowledge;
    private final Envelope envelope;
    private final Span span;
    private Job job;

    Delivery(ConsumerRecord<byte[], byte[]> record, Runnable acknowledge) {
      this.record = record;
      this.acknowledge = acknowledge;
      envelope = new Envelope(record, stage.isEntry());
      span = around.tracing().begin(stage.name(), envelope);
      job = Job.of(envelope.fallbackId(), () -> new Read(stage.read(envelope)));
    }

    void compute() throws InterruptedException {
      // Reading is a job of its own, since a large message can exhaust the heap too.
      Event first = SharedHeap.run(job);
      if (first instanceof Read read) {
        job = read.job();
        around.timeLimit().run(job, this::answer);
      } else {
        answer(first);
      }
    }

    private void answer(Event result) {
      if (abandoned) {
        return;
      }
      Event answer = result;
      byte[] value;
      try {
        value = Events.encode(result);
      } catch (RuntimeException | OutOfMemoryError e) {
        answer =
            job.failed(
                e instanceof OutOfMemoryError ? "out-of-memory" : "internal-error",
                "The result cannot be encoded: " + e);
        value = Events.encode(answer);
      }
      meters.computed(answer, System.nanoTime() - start);
      int units =
          Math.min(
              UNITS,
              1
                  + (value.length
                          + (job.unreadable() ? Math.max(0, record.serializedValueSize()) : 0))
                      / UNIT_BYTES);
      unwritten.acquireUninterruptibly(units);
      write(answer, value)
          .thenCombine(keepIfUnreadable(answer), (written, kept) -> written)
          .thenAccept(this::finish)
          .whenComplete(
              (done, failure) -> {
                unwritten.release(units);
                meters.ended();
                if (failure != null) {
                  fail(failure);
                }
              });
    }

    /** Completes with what was written: the result, or a report that it was too large. */
    private CompletableFuture<Event> write(Event result, byte[] value) {
      return send(result, value)
          .exceptionallyCompose(
              tooLarge -> {
                Report report =
                    job.failed(
                        "too-large",
                        "The "
                            + stage.name()
                            + " stage's result of "
                            + value.length
                            + " bytes is more than its topic takes. Ask for less, or raise the topic's max.message.bytes.");
                return send(report, Events.encode(report));
              });
    }

    private CompletableFuture<Event> send(Event event, byte[] value) {
      Topic topic = event instanceof Report ? Topic.REPORTS : stage.output();
      return around
          .outbox()
          .apply(envelope.forward(stage.name(), topic, around.prefix(), event.id(), value))
          .thenApply(done -> event);
    }

    private CompletableFuture<Void> keepIfUnreadable(Event result) {
      if (!job.unreadable() || !(result instanceof Report report)) {
        return CompletableFuture.completedFuture(null);
      }
      return around
          .outbox()
          .apply(
              DeadLetter.of(
                  record, around.prefix(), stage.name(), report.errors().get(0).message()))
          .thenRun(meters::deadLettered)
          .exceptionally(
              tooLarge -> {
                LOG.errorf(
                    "%s is unreadable, and too large for the dead-letter topic's max.message.bytes; it remains only where it is",
                    envelope.position());
                return null;
              });
    }

    private void finish(Event written) {
      if (written instanceof Report report && report.status() == Report.Status.FAILED) {
        LOG.warnf("The job at %s failed: %s", envelope.position(), report.errors().get(0).code());
      }
      meters.written(written, envelope);
      Tracing.end(span, written);
      acknowledge.run();
    }
  }
}
