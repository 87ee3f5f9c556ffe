package capa.runtime;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicExistsException;

/** The few things that capa asks of a Kafka cluster besides records. */
public final class Cluster implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 10_000;

  private final Admin admin;
  private final String servers;

  /** Connects lazily, with those of the client settings that an admin client knows. */
  public Cluster(Map<String, ?> clientSettings) {
    Map<String, Object> settings = new HashMap<>(clientSettings);
    settings.keySet().retainAll(AdminClientConfig.configNames());
    settings.putIfAbsent("request.timeout.ms", TIMEOUT_MILLIS);
    settings.putIfAbsent("default.api.timeout.ms", settings.get("request.timeout.ms"));
    settings.putIfAbsent("reconnect.backoff.max.ms", 100);
    settings.putIfAbsent("retry.backoff.ms", 20);
    settings.putIfAbsent("retry.backoff.max.ms", 100);
    settings.putIfAbsent("enable.metrics.push", false);
    servers = String.valueOf(settings.get("bootstrap.servers"));
    try {
      admin = Admin.create(settings);
    } catch (KafkaException e) {
      throw BrokerException.explain(servers, e);
    }
  }

  /**
   * The topics that this user may see. Like every call here, it fails if the broker is unusable.
   */
  public Set<String> topics() {
    return await(admin.listTopics().names());
  }

  /** Creates those of capa's topics that are missing, sized for their records. */
  public void createTopics(String prefix, int partitions) {
    Set<String> present = topics();
    List<NewTopic> missing = new ArrayList<>();
    for (Topic topic : Topic.values()) {
      if (!present.contains(topic.named(prefix))) {
        missing.add(
            new NewTopic(topic.named(prefix), Optional.of(partitions), Optional.empty())
                .configs(topic.settings()));
      }
    }
    for (KafkaFuture<Void> created : admin.createTopics(missing).values().values()) {
      try {
        created.get();
      } catch (ExecutionException | InterruptedException e) {
        // Another service may have been quicker.
        if (!(e.getCause() instanceof TopicExistsException)) {
          throw explain(e);
        }
      }
    }
  }

  /** Records of a topic that a group has yet to commit, over all partitions. */
  public long lag(String group, String topic) {
    List<TopicPartition> partitions =
        await(admin.describeTopics(List.of(topic)).allTopicNames()).values().stream()
            .flatMap(description -> description.partitions().stream())
            .map(partition -> new TopicPartition(topic, partition.partition()))
            .toList();
    Map<TopicPartition, OffsetAndMetadata> committed =
        await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    Map<TopicPartition, Long> starts = offsets(partitions, OffsetSpec.earliest());
    long lag = 0;
    for (Map.Entry<TopicPartition, Long> end :
        offsets(partitions, OffsetSpec.latest()).entrySet()) {
      OffsetAndMetadata done = committed.get(end.getKey());
      long next = Math.max(starts.getOrDefault(end.getKey(), 0L), done == null ? 0 : done.offset());
      lag += Math.max(0, end.getValue() - next);
    }
    return lag;
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  private Map<TopicPartition, Long> offsets(List<TopicPartition> partitions, OffsetSpec which) {
    return await(
            admin
                .listOffsets(
                    partitions.stream()
                        .collect(Collectors.toMap(partition -> partition, partition -> which)))
                .all())
        .entrySet()
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().offset()));
  }

  private <T> T await(KafkaFuture<T> answer) {
    try {
      return answer.get();
    } catch (ExecutionException | InterruptedException e) {
      throw explain(e);
    }
  }

  private BrokerException explain(Exception failure) {
    if (failure instanceof InterruptedException) {
      Thread.currentThread().interrupt();
    }
    return BrokerException.explain(servers, failure);
  }
}
