package capa.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.events.Event;
import capa.events.Events;
import capa.events.Report;
import capa.scenario.Notice;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.opentelemetry.api.OpenTelemetry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;

/** A worker with one thread a lane, whose writes the test takes and completes. */
@Timeout(30)
abstract class WorkerFixture {
  record Write(ProducerRecord<byte[], byte[]> record, CompletableFuture<Void> done) {
    Report report() {
      return Events.decode(record.value(), Report.class);
    }

    String code() {
      return report().errors().get(0).code();
    }
  }

  static final Report ANSWER =
      Report.rejected("a", List.of(new Notice("answer", "", "Stands for any result.")));

  final BlockingQueue<Write> writes = new ArrayBlockingQueue<>(1000);
  final AtomicInteger acknowledged = new AtomicInteger();
  final TimeLimit timeLimit = new TimeLimit(Duration.ofSeconds(1));
  boolean lanes;
  final Map<TopicPartition, String> attempts = new ConcurrentHashMap<>();
  StageWorker worker;

  @AfterEach
  void stop() {
    worker.abandon();
    timeLimit.close();
  }

  Write poll(int millis) {
    try {
      return writes.poll(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  static Event waitFor(Semaphore release) {
    release.acquireUninterruptibly();
    return ANSWER;
  }

  void start(Supplier<Event> work) {
    serve(payload -> Job.of("a", work));
  }

  void serve(Function<byte[], Job> reader) {
    Stage stage = new Stage("test", Topic.OBSERVATIONS, Topic.REPORTS, reader);
    StageWorker.Context context =
        new StageWorker.Context(
            "capa",
            record -> {
              Write write = new Write(record, new CompletableFuture<>());
              writes.add(write);
              return write.done();
            },
            lane -> lanes,
            channel -> {
              throw new AssertionError();
            },
            timeLimit,
            new Tracing(OpenTelemetry.noop()));
    worker =
        new StageWorker(
            stage,
            1,
            context,
            new StageMeters(new SimpleMeterRegistry(), "test"),
            new AttemptLog(partition -> attempts.getOrDefault(partition, ""), attempts::put));
  }

  CompletableFuture<Void> send(String value) {
    return send("capa.observations", value);
  }

  CompletableFuture<Void> send(String topic, String value) {
    byte[] bytes = value == null ? null : value.getBytes(UTF_8);
    return worker.accept(
        new ConsumerRecord<>(topic, 0, 7, null, bytes), () -> true, acknowledged::incrementAndGet);
  }

  void finish(Write write) throws InterruptedException {
    write.done().complete(null);
    while (!worker.isIdle()) {
      Thread.sleep(1);
    }
  }
}
