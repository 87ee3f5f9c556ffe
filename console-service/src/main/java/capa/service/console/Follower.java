package capa.service.console;

import capa.events.Names;
import capa.runtime.DaemonThreads;
import capa.runtime.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/** Reads a topic from its beginning into an index, and then keeps up with it. */
final class Follower implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Follower.class);
  private static final Duration REVIEW = Duration.ofSeconds(30);

  private final Broker broker;
  private final String topic;
  private final Index index;
  private final BiConsumer<Summary, byte[]> news;
  private final CountDownLatch caughtUp = new CountDownLatch(1);
  private final Thread thread;
  private volatile boolean closed;

  /** {@code news} gets each record that is written after the backlog has been read. */
  Follower(Broker broker, Topic topic, Index index, BiConsumer<Summary, byte[]> news) {
    this.broker = broker;
    this.topic = broker.name(topic);
    this.index = index;
    this.news = news;
    thread = new DaemonThreads("follow-" + Names.of(topic)).newThread(this::follow);
  }

  void start() {
    thread.start();
  }

  boolean isAlive() {
    return thread.isAlive();
  }

  boolean isCaughtUp() {
    return caughtUp.getCount() == 0;
  }

  void awaitCaughtUp() throws InterruptedException {
    if (!caughtUp.await(Broker.PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
      throw Refusal.unavailable("The console is still reading " + topic + ".");
    }
  }

  @Override
  public void close() {
    closed = true;
  }

  private void follow() {
    KafkaConsumer<byte[], byte[]> consumer = broker.consumer(Map.of("fetch.max.wait.ms", 200));
    try (consumer) {
      while (!closed) {
        try {
          readUntilReview(consumer, review(consumer));
        } catch (KafkaException e) {
          if (!closed) {
            LOG.warnf("Cannot read %s; trying again. %s", topic, broker.explain(e));
            LockSupport.parkNanos(1_000_000_000);
          }
        }
      }
    }
  }

  /** Takes in new partitions and deletions, and gives the partitions' ends. */
  private Map<TopicPartition, Long> review(KafkaConsumer<byte[], byte[]> consumer) {
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList();
    if (partitions.isEmpty()) {
      throw new KafkaException("the topic does not exist");
    }
    consumer.assign(partitions);
    Map<Integer, Long> starts = new HashMap<>();
    consumer
        .beginningOffsets(partitions)
        .forEach((partition, start) -> starts.put(partition.partition(), start));
    index.forget(place -> place.offset() < starts.getOrDefault(place.partition(), 0L));
    return consumer.endOffsets(partitions);
  }

  private void readUntilReview(
      KafkaConsumer<byte[], byte[]> consumer, Map<TopicPartition, Long> ends) {
    long deadline = System.nanoTime() + REVIEW.toNanos();
    while (!closed && deadline - System.nanoTime() > 0) {
      if (!isCaughtUp()
          && ends.entrySet().stream()
              .allMatch(end -> consumer.position(end.getKey()) >= end.getValue())) {
        caughtUp.countDown();
      }
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
        Summary summary = Summary.of(record);
        if (summary != null) {
          if (isCaughtUp()) {
            news.accept(summary, record.value());
          }
          index.add(summary);
        }
      }
    }
  }
}
