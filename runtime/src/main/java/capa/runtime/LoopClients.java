package capa.runtime;

import java.nio.charset.StandardCharsets;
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
public record LoopClients(Map<String, ?> settings, String prefix) {

  /** The partition on which a Java producer, and so every service, puts a loop's records. */
  public static int partitionOf(String id, int partitions) {
    return Utils.toPositive(Utils.murmur2(id.getBytes(StandardCharsets.UTF_8))) % partitions;
  }

  public KafkaProducer<byte[], byte[]> producer() {
    Map<String, Object> merged = new HashMap<>(settings);
    merged.putAll(
        Map.of(
            "acks",
            "all",
            "linger.ms",
            0,
            "max.request.size",
            Topic.DEAD_LETTERS.maxBytes(),
            "buffer.memory",
            2L * Topic.DEAD_LETTERS.maxBytes(),
            "send.buffer.bytes",
            -1));
    return new KafkaProducer<>(merged, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** A consumer that commits only when told to, and is in no group unless {@code own} names one. */
  public KafkaConsumer<byte[], byte[]> consumer(Map<String, ?> own) {
    Map<String, Object> merged = new HashMap<>(settings);
    merged.remove("group.id");
    merged.putAll(
        Map.of(
            "enable.auto.commit",
            false,
            "auto.offset.reset",
            "earliest",
            "allow.auto.create.topics",
            false,
            "fetch.max.wait.ms",
            100,
            "receive.buffer.bytes",
            -1,
            "fetch.max.bytes",
            4 << 20));
    merged.putAll(own);
    return new KafkaConsumer<>(merged, new ByteArrayDeserializer(), new ByteArrayDeserializer());
  }

  /** Leaves out the settings, which may hold a password. */
  @Override
  public String toString() {
    return prefix + " at " + settings.get("bootstrap.servers");
  }
}
