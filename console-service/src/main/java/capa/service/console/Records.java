package capa.service.console;

import capa.runtime.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Fetches a topic's records by their place, and keeps the few that were last in use. */
final class Records implements AutoCloseable {
  private static final int CACHE_BYTES = 8 << 20;

  private final Broker broker;
  private final String topic;
  private final Map<Place, byte[]> cache = new LinkedHashMap<>(16, 0.75f, true);
  private long cachedBytes;
  private @Nullable KafkaConsumer<byte[], byte[]> consumer;

  Records(Broker broker, Topic topic) {
    this.broker = broker;
    this.topic = broker.name(topic);
  }

  void keep(Place place, byte[] value) {
    synchronized (cache) {
      if (cache.put(place, value) == null) {
        cachedBytes += value.length;
      }
      Iterator<byte[]> oldest = cache.values().iterator();
      while (cachedBytes > CACHE_BYTES) {
        cachedBytes -= oldest.next().length;
        oldest.remove();
      }
    }
  }

  byte[] at(Place place) {
    synchronized (cache) {
      byte[] kept = cache.get(place);
      if (kept != null) {
        return kept;
      }
    }
    List<byte[]> found = new ArrayList<>();
    scan(place, 1, record -> found.add(record.value()));
    if (found.isEmpty()) {
      throw new Refusal(404, "not-found", "id", "had a record, which the broker no longer keeps");
    }
    keep(place, found.get(0));
    return found.get(0);
  }

  /** Visits, in order, the records at the {@code count} offsets that end with this place. */
  synchronized void scan(Place last, int count, Consumer<ConsumerRecord<byte[], byte[]>> visitor) {
    if (consumer == null) {
      // A read-ahead that waits at the partition's end would hold up the next look-up.
      consumer =
          broker.consumer(Map.of("fetch.max.wait.ms", 1, "max.partition.fetch.bytes", 256 << 10));
    }
    TopicPartition partition = new TopicPartition(topic, last.partition());
    long deadline = System.nanoTime() + Broker.PATIENCE.toNanos();
    try {
      consumer.assign(List.of(partition));
      consumer.seek(partition, Math.max(0, last.offset() - count + 1));
      while (consumer.position(partition) <= last.offset()) {
        if (System.nanoTime() - deadline > 0) {
          throw new TimeoutException();
        }
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          if (record.offset() <= last.offset() && record.value() != null) {
            visitor.accept(record);
          }
        }
      }
    } catch (KafkaException e) {
      throw Refusal.unavailable(broker.explain(e));
    }
  }

  @Override
  public synchronized void close() {
    if (consumer != null) {
      consumer.close();
    }
  }
}
