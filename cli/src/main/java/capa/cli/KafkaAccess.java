package capa.cli;

import capa.runtime.BrokerException;
import capa.runtime.Cluster;
import capa.runtime.SafeReader;
import capa.runtime.Topic;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Where a capa system is, and plain clients for it.
 *
 * @param settings Kafka client settings, with {@code bootstrap.servers}
 */
public record KafkaAccess(Map<String, String> settings, String prefix) {
  /** A system that needs no credentials and has the usual topics. */
  public static KafkaAccess plain(String servers) {
    return new KafkaAccess(Map.of("bootstrap.servers", servers), Topic.DEFAULT_PREFIX);
  }

  public String name(Topic topic) {
    return topic.named(prefix);
  }

  public KafkaProducer<byte[], byte[]> producer() {
    return new KafkaProducer<>(
        over(
            Map.of(
                "linger.ms",
                0,
                "max.request.size",
                Topic.DEAD_LETTERS.maxBytes(),
                "buffer.memory",
                2L * Topic.DEAD_LETTERS.maxBytes())),
        new ByteArraySerializer(),
        new ByteArraySerializer());
  }

  /** A reader, in no group, that is assigned all of a topic and stands at its beginning. */
  public SafeReader reader(Topic topic) {
    try (Cluster cluster = new Cluster(settings)) {
      if (!cluster.topics().contains(name(topic))) {
        throw new BrokerException(
            "The topic "
                + name(topic)
                + " is not on the broker, or this user may not see it. Start the services first, and check --topic-prefix.");
      }
    }
    Map<String, Object> merged =
        over(
            Map.of(
                "fetch.max.wait.ms",
                100,
                "fetch.max.bytes",
                4 << 20,
                "allow.auto.create.topics",
                false));
    merged.remove("group.id");
    merged.putAll(Map.of("enable.auto.commit", false, "auto.offset.reset", "earliest"));
    SafeReader reader = new SafeReader(merged);
    KafkaConsumer<byte[], byte[]> consumer = reader.consumer();
    consumer.assign(
        consumer.partitionsFor(name(topic)).stream()
            .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
            .toList());
    return reader;
  }

  public BrokerException explain(Throwable failure) {
    return BrokerException.explain(String.valueOf(settings.get("bootstrap.servers")), failure);
  }

  /** Leaves out the settings, which may hold a password. */
  @Override
  public String toString() {
    return prefix + " at " + settings.get("bootstrap.servers");
  }

  private Map<String, Object> over(Map<String, Object> defaults) {
    Map<String, Object> merged = new HashMap<>(defaults);
    merged.putAll(settings);
    return merged;
  }
}
