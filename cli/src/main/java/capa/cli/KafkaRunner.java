package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.events.Events;
import capa.events.MalformedException;
import capa.events.Report;
import capa.events.ScenarioReader;
import capa.events.ScenarioWriter;
import capa.runtime.DaemonThreads;
import capa.runtime.HeaderNames;
import capa.runtime.Topic;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Publishes scenarios and picks out their reports by a correlation id of its own, so that repeated
 * ids, old reports and other publishers do not matter. It joins no consumer group.
 */
final class KafkaRunner implements Runner {
  static final int WINDOW = 256;

  private final KafkaAccess access;
  private final Duration maxWait;
  private final KafkaProducer<byte[], byte[]> producer;
  private final Thread listener;
  private final String mark = UUID.randomUUID() + "-";
  private final AtomicLong sent = new AtomicLong();
  private final Map<String, CompletableFuture<Report>> waiting = new ConcurrentHashMap<>();
  private volatile long lastReceived = System.nanoTime();
  private volatile @Nullable RuntimeException failure;

  /** Connects, and gives up on scenarios when no report has come for {@code maxWait}. */
  KafkaRunner(KafkaAccess access, Duration maxWait) {
    this.access = access;
    this.maxWait = maxWait;
    KafkaConsumer<byte[], byte[]> consumer = access.consumer(Topic.REPORTS);
    try {
      // Every position is fixed before the first scenario leaves.
      consumer.seekToEnd(consumer.assignment());
      consumer.assignment().forEach(consumer::position);
      producer = access.producer();
    } catch (KafkaException e) {
      consumer.close();
      throw access.explain(e);
    }
    listener = new DaemonThreads("reports").newThread(() -> listen(consumer));
    listener.start();
  }

  @Override
  public CompletableFuture<Report> submit(Scenario scenario) {
    byte[] message = ScenarioWriter.write(scenario);
    if (message.length > ScenarioReader.MAX_BYTES) {
      // A file of elements can outgrow even the topic, whose refusal would end the whole run.
      Notice error =
          Notice.of(
              "too-large",
              "",
              "the scenario takes %d bytes, over the limit of %d for a message; list fewer elements or samples of design.current, or use --local",
              message.length,
              ScenarioReader.MAX_BYTES);
      return CompletableFuture.completedFuture(Report.rejected(scenario.id(), List.of(error)));
    }
    String correlation = mark + sent.incrementAndGet();
    CompletableFuture<Report> answer = new CompletableFuture<>();
    if (waiting.isEmpty()) {
      lastReceived = System.nanoTime();
    }
    waiting.put(correlation, answer);
    if (failure != null) {
      fail(failure);
      return answer;
    }
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(access.name(Topic.SCENARIOS), scenario.id().getBytes(UTF_8), message);
    HeaderNames.put(record.headers(), HeaderNames.CORRELATION_ID, correlation);
    try {
      producer.send(
          record,
          (written, error) -> {
            if (error != null) {
              fail(access.explain(error));
            }
          });
    } catch (KafkaException refused) {
      // A producer that the broker has already turned away throws here, and calls nothing back.
      fail(access.explain(refused));
    }
    return answer;
  }

  @Override
  public int window() {
    return WINDOW;
  }

  @Override
  public void close() {
    fail(new CommandFailure("Stopped."));
    producer.close(Duration.ZERO);
    try {
      listener.join(1000);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void listen(KafkaConsumer<byte[], byte[]> consumer) {
    try (consumer) {
      while (failure == null) {
        consumer.poll(Duration.ofMillis(50)).forEach(this::deliver);
        if (!waiting.isEmpty() && System.nanoTime() - lastReceived > maxWait.toNanos()) {
          fail(
              new CommandFailure(
                  "No report has come on "
                      + access.name(Topic.REPORTS)
                      + " for "
                      + maxWait.toSeconds()
                      + " s. Check that all four services run, or raise --timeout."));
        }
      }
    } catch (MalformedException e) {
      fail(new CommandFailure("A report cannot be read: " + e.getMessage()));
    } catch (RuntimeException | Error e) {
      fail(access.explain(e));
    }
  }

  private void deliver(ConsumerRecord<byte[], byte[]> record) {
    String correlation = HeaderNames.text(record.headers(), HeaderNames.CORRELATION_ID);
    CompletableFuture<Report> answer = correlation == null ? null : waiting.get(correlation);
    if (answer != null && record.value() != null) {
      Report report = Events.decode(record.value(), Report.class);
      lastReceived = System.nanoTime();
      waiting.remove(correlation);
      answer.complete(report);
    }
  }

  private void fail(RuntimeException cause) {
    failure = cause;
    waiting.values().forEach(answer -> answer.completeExceptionally(cause));
  }
}
