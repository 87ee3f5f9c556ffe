package capa.cli;

import capa.runtime.BrokerException;
import capa.runtime.Cluster;
import capa.runtime.KafkaClients;
import capa.runtime.Topic;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;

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
    return new KafkaClients(settings, prefix).producer(settings);
  }

  /** A consumer, in no group, that is assigned all of a topic and stands at its beginning. */
  public KafkaConsumer<byte[], byte[]> consumer(Topic topic) {
    try (Cluster cluster = new Cluster(settings)) {
      if (!cluster.topics().contains(name(topic))) {
        throw new BrokerException(
            "The topic "
                + name(topic)
                + " is not on the broker, or this user may not see it. Start the services first, and check --topic-prefix.");
      }
    }
    KafkaConsumer<byte[], byte[]> consumer = new KafkaClients(settings, prefix).consumer(Map.of());
    consumer.assign(
        consumer.partitionsFor(name(topic)).stream()
            .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
            .toList());
    return consumer;
  }

  public BrokerException explain(Throwable failure) {
    return BrokerException.explain(String.valueOf(settings.get("bootstrap.servers")), failure);
  }

  /** Leaves out the settings, which may hold a password. */
  @Override
  public String toString() {
    return prefix + " at " + settings.get("bootstrap.servers");
  }
}
