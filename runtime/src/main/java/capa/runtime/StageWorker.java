package capa.runtime;

import capa.events.Event;
import capa.events.Report;
import io.smallrye.reactive.messaging.kafka.api.IncomingKafkaRecordMetadata;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.jboss.logging.Logger;

/**
 * Serves one stage. Every message enters the stage's first lane, which computes it or moves it to
 * the long lane's topic. So long work waits in Kafka, where it delays nothing and shows as lag.
 */
public final class StageWorker {
  private static final Logger LOG = Logger.getLogger(StageWorker.class);

  /** Parsing a message takes up to this many times its size. */
  private static final long PARSE_FACTOR = 6;

  /** A job is set aside once its process has died under it this often. */
  private static final int MAX_CRASHES = 2;

  /**
   * Small records may wait here for a thread, up to so many units of 4 KiB. Otherwise every batch
   * would pause the connector, which then polls each 2 ms and takes processor time from the jobs.
   */
  private static final int READ_AHEAD_UNITS = 256;

  /** What all of a process's workers share. */
  record Context(
      String prefix,
      Function<ProducerRecord<byte[], byte[]>, CompletableFuture<Void>> outbox,
      Predicate<Topic> isLaneOpen,
      Function<String, ConsumerMonitor> monitors,
      TimeLimit timeLimit,
      Tracing tracing) {}

  final Stage stage;
  final ResultWriter results;
  private final Context context;
  private final StageMeters meters;
  private final AttemptLog attempts;
  private final Lane firstLane;
  private final Lane longLane;
  private final Semaphore readAhead = new Semaphore(READ_AHEAD_UNITS);
  private volatile boolean draining;

  StageWorker(Stage stage, int threads, Context context, StageMeters meters, AttemptLog attempts) {
    this.stage = stage;
    this.context = context;
    this.meters = meters;
    this.attempts = attempts;
    results = new ResultWriter(stage, context, meters);
    firstLane = new Lane(stage.name(), stage.input(), threads);
    longLane =
        new Lane(
            stage.name() + Topic.LONG, stage.input().longLane().orElse(stage.input()), threads);
  }

  /**
   * Takes a message from either of the stage's channels, and acknowledges it once its result is
   * written.
   *
   * @return completes when there is room for the next, so that the connector pauses while there is
   *     none
   */
  @SuppressWarnings("unchecked")
  public CompletionStage<Void> accept(Message<byte[]> message) {
    IncomingKafkaRecordMetadata<byte[], byte[]> metadata =
        message.getMetadata(IncomingKafkaRecordMetadata.class).orElseThrow();
    ConsumerRecord<byte[], byte[]> record = metadata.getRecord();
    ConsumerMonitor monitor = context.monitors().apply(metadata.getChannel());
    return accept(
        record,
        () -> monitor.start(record),
        () -> message.ack().thenRun(() -> monitor.acknowledged(record)));
  }

  /** The same for a bare record, which is dropped if {@code claim} fails when its turn comes. */
  CompletableFuture<Void> accept(
      ConsumerRecord<byte[], byte[]> record, BooleanSupplier claim, Runnable acknowledge) {
    CompletableFuture<Void> begun = new CompletableFuture<>();
    boolean isLong = record.topic().endsWith(Topic.LONG);
    int units = 1 + (Math.max(0, record.serializedValueSize()) >> 12);
    boolean buffered = !isLong && !draining && readAhead.tryAcquire(units);
    try {
      (isLong ? longLane : firstLane)
          .execute(
              () -> {
                if (!draining) {
                  readAhead.release(buffered ? units : 0);
                  begun.complete(null);
                  if (claim.getAsBoolean()) {
                    serve(record, acknowledge, isLong);
                  }
                }
              });
    } catch (RejectedExecutionException e) {
      LOG.debugf("Stopping: a record of %s is left for redelivery", record.topic());
    }
    return buffered ? CompletableFuture.completedFuture(null) : begun;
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
    results.abandon();
    attempts.endAll();
    firstLane.interruptAll();
    longLane.interruptAll();
  }

  private void serve(ConsumerRecord<byte[], byte[]> record, Runnable acknowledge, boolean isLong) {
    meters.began();
    try {
      ResultWriter.Reply reply = results.to(record, acknowledge, stage.isEntry() && !isLong);
      long parseBytes = record.value() == null ? 0 : PARSE_FACTOR * record.value().length;
      Optional<Topic> lane =
          isLong ? Optional.empty() : stage.input().longLane().filter(context.isLaneOpen());
      if (lane.isPresent()) {
        tryBriefly(reply, parseBytes, lane.get());
      } else {
        runToTheEnd(
            record, reply, SharedHeap.run(parseBytes, reply::read, Job::didNotFit).admitted());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | Error e) {
      results.fail(e);
    }
  }

  /** Never waits, not even for memory, which a long job may hold for minutes. It moves the job. */
  private void tryBriefly(ResultWriter.Reply reply, long parseBytes, Topic lane) {
    Job job =
        SharedHeap.tryRun(reply.isReadable() ? parseBytes : 0, reply::read)
            .orElseGet(reply::unread)
            .admitted();
    Runnable move = () -> reply.move(job, lane);
    if (job.isLong()
        || !SharedHeap.tryRun(job.bytes(), () -> attempt(reply, job, job.shortLimit(), move))
            .orElse(false)) {
      move.run();
    }
  }

  private void runToTheEnd(ConsumerRecord<byte[], byte[]> record, ResultWriter.Reply reply, Job job)
      throws InterruptedException {
    boolean logged = job.isLong() || record.topic().endsWith(Topic.LONG);
    int crashes = logged ? attempts.unfinished(record) : 0;
    if (crashes >= MAX_CRASHES) {
      attempts.end(record);
      Report report =
          job.failed(
              "crashed",
              "The "
                  + stage.name()
                  + " service died "
                  + crashes
                  + " times while it computed this job, which is now kept as a dead letter. Give the service more memory, and replay it.");
      reply.answer(Job.refused(report, true), report);
      return;
    }
    Runnable overdue = () -> reply.answer(job, context.timeLimit().exceeded(job));
    Supplier<Boolean> work =
        () -> {
          if (logged) {
            attempts.begin(record);
          }
          boolean done = attempt(reply, job, ChronoUnit.FOREVER.getDuration(), overdue);
          if (logged) {
            attempts.end(record);
          }
          return done;
        };
    // After a crash the job runs alone, so that a second crash is not blamed on another job too.
    if (!SharedHeap.run(crashes > 0 ? SharedHeap.CAPACITY : job.bytes(), work, done -> !done)) {
      reply.answer(job, job.outOfMemory());
    }
  }

  /** Runs and answers a job, or has {@code overdue} do so. Returns false if memory ran out. */
  private boolean attempt(ResultWriter.Reply reply, Job job, Duration time, Runnable overdue) {
    Runnable reportingFailure =
        () -> {
          try {
            overdue.run();
          } catch (RuntimeException | Error e) {
            results.fail(e);
          }
        };
    Optional<Event> result = context.timeLimit().run(job, time, reportingFailure);
    if (!job.isRefused() && result.filter(Job::ranOutOfMemory).isPresent()) {
      return false;
    }
    result.ifPresent(event -> reply.answer(job, event));
    return true;
  }
}
