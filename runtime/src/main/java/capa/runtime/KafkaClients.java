package capa.runtime;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;

/**
 * Plain Kafka clients that never wait to fill a batch, since each record holds up a loop.
 *
 * @param settings Kafka client settings, with {@code bootstrap.servers}
 */
public record KafkaClients(Map<String, ?> settings, String prefix) {

  /** Within this time every client of a service knows of new partitions. */
  public static final Duration METADATA_AGE = Duration.ofSeconds(3);

  /** The partition on which a Java producer, and so every service, puts a loop's records. */
  public static int partitionOf(String id, int partitions) {
    return Utils.toPositive(Utils.murmur2(id.getBytes(StandardCharsets.UTF_8))) % partitions;
  }

  public KafkaProducer<byte[], byte[]> producer() {
    return producer(Map.of());
  }

  public KafkaProducer<byte[], byte[]> producer(Map<String, ?> own) {
    Map<String, Object> merged = new HashMap<>(settings);
    merged.putIfAbsent("metadata.max.age.ms", METADATA_AGE.toMillis());
    merged.put("acks", "all");
    merged.put("linger.ms", 0);
    merged.put("max.request.size", Topic.DEAD_LETTERS.maxBytes());
    merged.put("buffer.memory", 2L * Topic.DEAD_LETTERS.maxBytes());
    merged.put("send.buffer.bytes", -1);
    merged.putAll(own);
    return new KafkaProducer<>(merged, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** A consumer that commits only when told to, and is in no group unless {@code own} names one. */
  public KafkaConsumer<byte[], byte[]> consumer(Map<String, ?> own) {
    Map<String, Object> merged = new HashMap<>(settings);
    merged.putIfAbsent("metadata.max.age.ms", METADATA_AGE.toMillis());
    merged.remove("group.id");
    // Closing waits for the fetch under way.
    merged.putIfAbsent("fetch.max.wait.ms", 100);
    merged.put("enable.auto.commit", false);
    merged.put("auto.offset.reset", "earliest");
    merged.put("allow.auto.create.topics", false);
    merged.put("receive.buffer.bytes", -1);
    merged.put("fetch.max.bytes", 4 << 20);
    merged.putAll(own);
    return new KafkaConsumer<>(merged, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** What a failure of one of these clients means, with no secret in it. */
  public BrokerException explain(Throwable failure) {
    return BrokerException.explain(String.valueOf(settings.get("bootstrap.servers")), failure);
  }

  /** Leaves out the settings, which may hold a password. */
  @Override
  public String toString() {
    return prefix + " at " + settings.get("bootstrap.servers");
  }
}
