package capa.service.console;

import static java.util.Objects.requireNonNull;

import capa.runtime.Cluster;
import capa.runtime.PollingThread;
import capa.runtime.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an index up with a topic. It starts at the topic's end, so that it is ready at once however
 * much the topic holds, and leaves what came before to a {@link Backfill}.
 */
final class TopicFollower implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(TopicFollower.class);
  private static final Duration REVIEW = Duration.ofSeconds(2);

  private final Broker broker;
  private final String topic;
  private final Index index;
  private final BiConsumer<RecordSummary, byte[]> news;
  private final CountDownLatch started = new CountDownLatch(1);
  private final Map<TopicPartition, Long> next = new HashMap<>();
  private Map<TopicPartition, Long> starts = Map.of();
  private @Nullable Uuid topicId;
  private @Nullable PollingThread poller;
  private volatile @Nullable Backfill history;
  private volatile long lastProgress = System.nanoTime();

  /** {@code news} gets each record that is written after the start. */
  TopicFollower(Broker broker, Topic topic, Index index, BiConsumer<RecordSummary, byte[]> news) {
    this.broker = broker;
    this.topic = broker.name(topic);
    this.index = index;
    this.news = news;
  }

  void start(Cluster cluster) {
    lastProgress = System.nanoTime();
    poller =
        new PollingThread(
            "follow-" + topic,
            running -> follow(cluster, running),
            failure ->
                LOG.warnf("Cannot read %s; trying again. %s", topic, broker.explain(failure)));
  }

  /** Whether it has, for this long, neither read a record nor found that none waits. */
  boolean isStalled(Duration limit) {
    return System.nanoTime() - lastProgress > limit.toNanos();
  }

  boolean isStarted() {
    return started.getCount() == 0;
  }

  void awaitStart() throws InterruptedException {
    if (!started.await(Broker.TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)) {
      throw HttpProblem.unavailable("The console cannot read " + topic + " yet.");
    }
  }

  /** Whether the index holds all that it will of the past, after a short wait if need be. */
  boolean awaitHistory() throws InterruptedException {
    awaitStart();
    return requireNonNull(history).await();
  }

  @Override
  public void close() {
    if (poller != null) {
      poller.stop();
    }
    if (history != null) {
      history.stop();
    }
  }

  private void follow(Cluster cluster, BooleanSupplier running) {
    try (KafkaConsumer<byte[], byte[]> consumer =
        broker.consumer(Map.of("fetch.max.wait.ms", 200))) {
      while (running.getAsBoolean()) {
        review(cluster, consumer);
        long deadline = System.nanoTime() + REVIEW.toNanos();
        while (running.getAsBoolean() && deadline - System.nanoTime() > 0) {
          consumer.poll(Duration.ofMillis(100)).forEach(this::take);
        }
      }
    }
  }

  /** Takes in new partitions, deleted records, and a topic that was deleted and made anew. */
  private void review(Cluster cluster, KafkaConsumer<byte[], byte[]> consumer) {
    TopicDescription now = requireNonNull(cluster.describe(List.of(topic)).get(topic));
    List<TopicPartition> partitions =
        now.partitions().stream().map(one -> new TopicPartition(topic, one.partition())).toList();
    Map<TopicPartition, Long> ends = cluster.offsets(partitions, OffsetSpec.latest());
    if (!now.topicId().equals(topicId)) {
      beginAt(ends);
      topicId = now.topicId();
      consumer.unsubscribe();
    }
    if (consumer.assignment().size() != partitions.size()) {
      consumer.assign(partitions);
      partitions.forEach(partition -> consumer.seek(partition, next.getOrDefault(partition, 0L)));
    }
    Map<TopicPartition, Long> kept = cluster.offsets(partitions, OffsetSpec.earliest());
    if (!kept.equals(starts)) {
      starts = kept;
      index.forget(
          position ->
              position.offset()
                  < kept.getOrDefault(new TopicPartition(topic, position.partition()), 0L));
    }
    if (ends.entrySet().stream()
        .allMatch(end -> consumer.position(end.getKey()) >= end.getValue())) {
      lastProgress = System.nanoTime();
    }
    started.countDown();
  }

  private void beginAt(Map<TopicPartition, Long> ends) {
    if (history != null) {
      history.stop();
    }
    index.forget(position -> true);
    next.clear();
    next.putAll(ends);
    history = new Backfill(broker, index, ends);
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    next.put(new TopicPartition(topic, record.partition()), record.offset() + 1);
    lastProgress = System.nanoTime();
    RecordSummary summary = RecordSummary.of(record);
    if (summary != null) {
      news.accept(summary, record.value());
      index.add(summary);
    }
  }
}
