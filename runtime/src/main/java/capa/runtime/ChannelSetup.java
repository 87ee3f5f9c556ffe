package capa.runtime;

import io.smallrye.common.annotation.Identifier;
import io.smallrye.reactive.messaging.ClientCustomizer;
import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Default;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.eclipse.microprofile.config.Config;

/** Puts the consumer of each incoming smallrye-kafka channel under a {@link ConsumerMonitor}. */
@ApplicationScoped
@Default
@Identifier("capa")
class ChannelSetup
    implements ClientCustomizer<Map<String, Object>>, KafkaConsumerRebalanceListener {
  private final BrokerConnection connection;

  ChannelSetup(BrokerConnection connection) {
    this.connection = connection;
  }

  @Override
  public Map<String, Object> customize(
      String channel, Config config, Map<String, Object> settings) {
    if (!channel.equals(StageWorkers.OUTBOX)) {
      Topic topic = Topic.of(config.getValue("topic", String.class));
      settings.putAll(connection.monitor(channel, List.of(topic)).consumerSettings());
    }
    return settings;
  }

  @Override
  public void onPartitionsAssigned(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
    monitorOf(consumer).assigned(consumer, partitions);
  }

  @Override
  public void onPartitionsRevoked(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
    monitorOf(consumer).revoked(partitions);
  }

  private ConsumerMonitor monitorOf(Consumer<?, ?> consumer) {
    String group = consumer.groupMetadata().groupId();
    return connection.monitors().stream()
        .filter(one -> one.group.equals(group))
        .findFirst()
        .orElseThrow();
  }
}
