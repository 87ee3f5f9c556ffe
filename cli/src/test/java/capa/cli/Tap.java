package capa.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import capa.runtime.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/** Everything on a topic, from its beginning. */
public final class Tap implements AutoCloseable {

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final List<ConsumerRecord<byte[], byte[]>> seen = new ArrayList<>();

  public Tap(KafkaAccess access, Topic topic) {
    consumer = access.consumer(topic);
  }

  public static String key(ConsumerRecord<byte[], byte[]> record) {
    return record.key() == null ? "" : new String(record.key(), UTF_8);
  }

  /** The first record with this key, waiting for it if need be. */
  public ConsumerRecord<byte[], byte[]> withKey(String key) {
    return await(1, record -> key(record).equals(key)).get(0);
  }

  /** The matching records, once there are at least {@code count}. */
  public List<ConsumerRecord<byte[], byte[]>> await(
      int count, Predicate<ConsumerRecord<byte[], byte[]>> wanted) {
    Child.await(
        () -> count + " records on " + consumer.assignment(),
        () -> soFar().stream().filter(wanted).count() >= count);
    return seen.stream().filter(wanted).toList();
  }

  /** All that has arrived. */
  public List<ConsumerRecord<byte[], byte[]>> soFar() {
    for (int before = -1; before < seen.size(); ) {
      before = seen.size();
      consumer.poll(Duration.ofMillis(10)).forEach(seen::add);
    }
    return seen;
  }

  /** All that the topic holds now. */
  public List<ConsumerRecord<byte[], byte[]>> all() {
    long total =
        consumer.endOffsets(consumer.assignment()).values().stream()
            .mapToLong(Long::longValue)
            .sum();
    return await((int) total, record -> true);
  }

  @Override
  public void close() {
    consumer.close();
  }
}
