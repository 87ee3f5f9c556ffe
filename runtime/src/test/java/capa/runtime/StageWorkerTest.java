package capa.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import capa.events.Event;
import capa.events.Report;
import capa.planning.Cost;
import capa.scenario.Notice;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.UnknownServerException;
import org.junit.jupiter.api.Test;

class StageWorkerTest extends WorkerFixture {
  @Test
  void acknowledgesOnlyAfterTheOutputIsWritten() throws Exception {
    start(() -> ANSWER);
    send("{}");
    Write write = writes.take();
    assertThat(write.record().key()).asString(UTF_8).isEqualTo("a");
    assertThat(acknowledged).hasValue(0);
    finish(write);
    assertThat(acknowledged).hasValue(1);
  }

  @Test
  void anUnreadableMessageNeedsBothItsReportAndItsDeadLetter() throws Exception {
    start(() -> ANSWER);
    send(null);
    Write report = writes.take();
    Write letter = writes.take();
    assertThat(report.report().status()).isEqualTo(Report.Status.REJECTED);
    assertThat(letter.record().topic()).isEqualTo("capa.dead-letters");
    assertThat(letter.record().value()).isNull();
    report.done().complete(null);
    assertThat(acknowledged).hasValue(0);
    finish(letter);
    assertThat(acknowledged).hasValue(1);
  }

  @Test
  void aResultTooLargeForItsTopicBecomesAFailedReport() throws Exception {
    start(() -> ANSWER);
    send("{}");
    writes.take().done().completeExceptionally(new RecordTooLargeException("too large"));
    Write second = writes.take();
    assertThat(second.code()).isEqualTo("too-large");
    finish(second);
    assertThat(acknowledged).hasValue(1);
  }

  @Test
  void aWriteThatDoesNotEndIsAStall() throws Exception {
    start(() -> ANSWER);
    send("{}");
    Write write = writes.take();
    while (stallAfter(STALL_LIMIT).isEmpty()) {
      Thread.sleep(1);
    }
    assertThat(stallAfter(STALL_LIMIT)).contains("An answer cannot be written to capa.reports.");
    assertThat(monitor.stall()).isEmpty();
    finish(write);
    assertThat(stallAfter(STALL_LIMIT)).isEmpty();
  }

  @Test
  void aWriteThatFailsForGoodIsLeftForRedeliveryAndStallsAtOnce() throws Exception {
    start(() -> ANSWER);
    send("{}");
    writes.take().done().completeExceptionally(new UnknownServerException("broken"));
    while (monitor.stall().isEmpty()) {
      Thread.sleep(1);
    }
    assertThat(monitor.stall().orElseThrow()).contains("left unanswered", "broken");
    assertThat(writes).isEmpty();
    assertThat(acknowledged).hasValue(0);
  }

  @Test
  void aJobThatIgnoresItsTimeLimitIsAnsweredOnceAndCalledARunaway() throws Exception {
    Semaphore release = new Semaphore(0);
    start(
        () -> {
          release.acquireUninterruptibly();
          return ANSWER;
        });
    send("{}");
    Write write = writes.take();
    assertThat(write.code()).isEqualTo("time-limit");
    assertThat(stallAfter(Duration.ofSeconds(30)).orElseThrow()).contains("has not stopped");
    finish(write);
    release.release(2);
    send("{}");
    assertThat(writes.take().code()).isEqualTo("answer");
    assertThat(stallAfter(Duration.ofSeconds(30))).isEmpty();
    assertThat(writes).isEmpty();
  }

  @Test
  void aJobThatRunsOutOfMemoryIsTriedAloneBeforeItFails() throws Exception {
    AtomicInteger runs = new AtomicInteger();
    start(
        () -> {
          if (runs.incrementAndGet() != 2) {
            throw new OutOfMemoryError();
          }
          return ANSWER;
        });
    send("{}");
    assertThat(writes.take().code()).isEqualTo("answer");
    send("{}");
    assertThat(writes.take().code()).isEqualTo("out-of-memory");
    assertThat(runs).hasValue(4);
    assertThat(monitor.stall()).isEmpty();
  }

  @Test
  void aBugFailsItsOwnJobAlone() throws Exception {
    start(
        () -> {
          throw new IllegalStateException("bug");
        });
    send("{}");
    Write write = writes.take();
    assertThat(write.report().status()).isEqualTo(Report.Status.FAILED);
    finish(write);
    assertThat(acknowledged).hasValue(1);
  }

  @Test
  void shutdownLeavesUnfinishedWorkForRedelivery() throws Exception {
    CompletableFuture<Thread> running = new CompletableFuture<>();
    start(
        () -> {
          running.complete(Thread.currentThread());
          while (!Thread.currentThread().isInterrupted()) {
            java.util.concurrent.locks.LockSupport.park();
          }
          throw new CancellationException();
        });
    send("{}");
    send("{}");
    Thread thread = running.get();
    worker.drain();
    worker.abandon();
    thread.join();
    assertThat(send("{}")).isNotDone();
    assertThat(writes).isEmpty();
    assertThat(acknowledged).hasValue(0);
  }

  @Test
  void takesNoMoreWhileTooMuchIsUnwritten() throws Exception {
    Semaphore computed = new Semaphore(0);
    start(
        () -> {
          computed.release();
          return ANSWER;
        });
    IntStream.range(0, 100).forEach(i -> send("{}"));
    computed.acquire(65);
    assertThat(computed.tryAcquire(300, TimeUnit.MILLISECONDS)).isFalse();
    assertThat(IntStream.range(0, 256).mapToObj(i -> send("{}")).filter(CompletableFuture::isDone))
        .as("the read-ahead, less the 35 that wait")
        .hasSize(256 - 35);
    writes.take().done().complete(null);
    computed.acquire();
  }

  @Test
  void aShortJobPassesLongOnesThatFillTheirLane() throws Exception {
    lanes = true;
    Semaphore release = new Semaphore(0);
    Job slow = Job.of("slow", () -> waitFor(release)).costing(() -> new Cost(100, 0), false);
    serve(payload -> payload.length > 2 ? slow : Job.of("a", () -> ANSWER));
    send("long");
    Write moved = writes.take();
    assertThat(moved.record().topic()).isEqualTo("capa.observations-long");
    assertThat(moved.record().value()).asString(UTF_8).isEqualTo("long");
    assertThat(acknowledged).hasValue(0);
    finish(moved);

    send(moved.record().topic(), "long").get();
    CompletableFuture<Void> queued = send(moved.record().topic(), "long");
    send("{}");
    assertThat(writes.take().code()).isEqualTo("answer");
    assertThat(queued).isNotDone();
    release.release(2);
  }

  @Test
  void aJobThatWasThoughtShortIsMovedWhenItOverstaysOrRunsOutOfMemory() throws Exception {
    lanes = true;
    Semaphore release = new Semaphore(0);
    Supplier<Event> greedy =
        () -> {
          throw new OutOfMemoryError();
        };
    serve(payload -> Job.of("a", payload.length > 2 ? () -> waitFor(release) : greedy));
    send("{}");
    send("long");
    assertThat(List.of(writes.take(), writes.take()))
        .allMatch(write -> write.record().topic().equals("capa.observations-long"));
    release.release();
  }

  @Test
  void aFailedReportAndTheGoodOneOfItsReplayHaveDifferentEventIds() throws Exception {
    Report failed = Report.failed("a", new Notice("newer-version", "", "Is replayed."));
    serve(payload -> Job.of("a", () -> payload.length > 2 ? failed : ANSWER));
    List<String> ids = new ArrayList<>();
    for (String value : List.of("fails", "{}", "{}")) {
      offset = 7;
      send(value);
      Write write = writes.take();
      ids.add(HeaderNames.text(write.record().headers(), "ce_id"));
      finish(write);
    }
    assertThat(ids.get(1)).isNotEqualTo(ids.get(0)).isEqualTo(ids.get(2));
  }
}
