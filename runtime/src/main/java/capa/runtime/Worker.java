package capa.runtime;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.jboss.logging.Logger;

/**
 * Serves one stage, in two lanes with threads of their own. Every message enters the short lane,
 * which computes it or moves it to the long lane's topic. So long work waits in Kafka, where it
 * holds up nothing and shows as lag.
 */
public final class Worker {
  private static final Logger LOG = Logger.getLogger(Worker.class);

  /**
   * What all of a process's workers share.
   *
   * @param isLaneOpen whether a long lane's topic may be used
   */
  record Surroundings(
      String prefix,
      Function<ProducerRecord<byte[], byte[]>, CompletableFuture<Void>> outbox,
      Predicate<Topic> isLaneOpen,
      TimeLimit timeLimit,
      Tracing tracing) {}

  private final Stage stage;
  private final Surroundings around;
  private final StageMeters meters;
  private final Answers answers;
  private final ExecutorService shortLane;
  private final ExecutorService longLane;
  private final Background background;
  private volatile boolean draining;

  Worker(Stage stage, int threadCount, Surroundings around, StageMeters meters) {
    this.stage = stage;
    this.around = around;
    this.meters = meters;
    answers = new Answers(stage, around, meters);
    shortLane = Executors.newFixedThreadPool(threadCount, new DaemonThreads(stage.name()));
    longLane = Executors.newFixedThreadPool(threadCount, new DaemonThreads(stage.name() + "-wait"));
    background = new Background(stage.name() + Topic.LONG, threadCount);
  }

  /**
   * Takes a message from either of the stage's channels.
   *
   * @return completes when a thread has begun it, so that the channel offers no more than can be
   *     computed
   */
  public CompletionStage<Void> accept(Message<Inbox.Letter> message) {
    return accept(message.getPayload());
  }

  CompletableFuture<Void> accept(Inbox.Letter letter) {
    CompletableFuture<Void> begun = new CompletableFuture<>();
    boolean isLong = letter.record().topic().endsWith(Topic.LONG);
    Runnable serve =
        () -> {
          if (!draining) {
            meters.began();
            begun.complete(null);
            serve(letter, isLong);
          }
        };
    try {
      if (isLong) {
        longLane.execute(() -> background.run(serve));
      } else {
        shortLane.execute(serve);
      }
    } catch (RejectedExecutionException e) {
      LOG.debugf("Stopping: a record of %s is left for redelivery", letter.record().topic());
    }
    return begun;
  }

  String name() {
    return stage.name();
  }

  /** What left a message unanswered, and so holds back its partition's commits until a restart. */
  Optional<Throwable> fault() {
    return answers.fault();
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
    answers.abandon();
    shortLane.shutdownNow();
    longLane.shutdownNow();
    background.interruptAll();
  }

  private void serve(Inbox.Letter letter, boolean isLong) {
    try {
      Answers.Reply reply = answers.to(letter, stage.isEntry() && !isLong);
      Optional<Topic> lane =
          isLong ? Optional.empty() : stage.input().longLane().filter(around.isLaneOpen());
      if (lane.isPresent()) {
        tryBriefly(reply, lane.get());
      } else {
        runToTheEnd(reply);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException | Error e) {
      answers.fail(e);
    }
  }

  /** Waits for nothing, not even for the heap, which a long job may hold for minutes. */
  private void tryBriefly(Answers.Reply reply, Topic lane) {
    Job job = reply.read();
    if (job.unreadable()) {
      reply.answer(job, job.run());
      return;
    }
    if (job.isLong()) {
      reply.move(job, lane);
      return;
    }
    around
        .timeLimit()
        .tryWithin(
            job.shortLimit(),
            job,
            result -> {
              if (Job.ranOutOfMemory(result)) {
                reply.move(job, lane);
              } else {
                reply.answer(job, result);
              }
            },
            () -> watched(() -> reply.move(job, lane)));
  }

  private void runToTheEnd(Answers.Reply reply) throws InterruptedException {
    // A stage that needs no long lane has only small jobs.
    boolean small = stage.input().longLane().isEmpty();
    // Reading is tried alone too, since a large message can exhaust the heap.
    Job job = SharedHeap.run(reply::read, small, Job::didNotFit);
    around.timeLimit().run(job, small, result -> watched(() -> reply.answer(job, result)));
  }

  /** The time limit's own thread would drop a failure in silence. */
  private void watched(Runnable answering) {
    try {
      answering.run();
    } catch (RuntimeException | Error e) {
      answers.fail(e);
    }
  }
}
