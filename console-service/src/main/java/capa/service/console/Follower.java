package capa.service.console;

import static java.util.Objects.requireNonNull;

import capa.runtime.Cluster;
import capa.runtime.Listener;
import capa.runtime.SafeReader;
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
 * much the topic holds, and leaves what came before to a {@link History}.
 */
final class Follower implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Follower.class);
  private static final Duration REVIEW = Duration.ofSeconds(2);

  private final Broker broker;
  private final String topic;
  private final Index index;
  private final BiConsumer<Summary, byte[]> news;
  private final CountDownLatch started = new CountDownLatch(1);
  private final Map<TopicPartition, Long> next = new HashMap<>();
  private Map<TopicPartition, Long> starts = Map.of();
  private @Nullable Uuid topicId;
  private @Nullable Listener listener;
  private volatile @Nullable History history;
  private volatile long lastProgress = System.nanoTime();

  /** {@code news} gets each record that is written after the start. */
  Follower(Broker broker, Topic topic, Index index, BiConsumer<Summary, byte[]> news) {
    this.broker = broker;
    this.topic = broker.name(topic);
    this.index = index;
    this.news = news;
  }

  void start(Cluster cluster) {
    lastProgress = System.nanoTime();
    listener =
        new Listener(
            "follow-" + topic,
            wanted -> follow(cluster, wanted),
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
    if (!started.await(Broker.PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
      throw Refusal.unavailable("The console cannot read " + topic + " yet.");
    }
  }

  /** Whether the index holds all that it will of the past, after a short wait if need be. */
  boolean awaitHistory() throws InterruptedException {
    awaitStart();
    return requireNonNull(history).await();
  }

  @Override
  public void close() {
    if (listener != null) {
      listener.stop();
    }
    if (history != null) {
      history.stop();
    }
  }

  private void follow(Cluster cluster, BooleanSupplier wanted) {
    try (SafeReader reader = broker.reader(Map.of("fetch.max.wait.ms", 200))) {
      while (wanted.getAsBoolean()) {
        review(cluster, reader.consumer());
        long deadline = System.nanoTime() + REVIEW.toNanos();
        while (wanted.getAsBoolean() && deadline - System.nanoTime() > 0) {
          reader.next(Duration.ofMillis(100)).ifPresent(this::take);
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
          place ->
              place.offset() < kept.getOrDefault(new TopicPartition(topic, place.partition()), 0L));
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
    index.forget(place -> true);
    next.clear();
    next.putAll(ends);
    history = new History(broker, index, ends);
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    next.put(new TopicPartition(topic, record.partition()), record.offset() + 1);
    lastProgress = System.nanoTime();
    Summary summary = Summary.of(record);
    if (summary != null) {
      news.accept(summary, record.value());
      index.add(summary);
    }
  }
}
