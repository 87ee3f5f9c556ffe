package capa.runtime;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** The few things that capa asks of a Kafka cluster besides records. */
public final class Cluster implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 10_000;

  private final Admin admin;
  private final String servers;

  /** Connects lazily, with those of the client settings that an admin client knows. */
  public Cluster(Map<String, ?> clientSettings) {
    Map<String, Object> settings = new HashMap<>(clientSettings);
    settings
        .keySet()
        .removeIf(
            name -> !AdminClientConfig.configNames().contains(name) && !name.startsWith("ssl."));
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

  /** Creates the missing topics, with those of the extra lanes if asked, and lists all topics. */
  public Set<String> createTopics(String prefix, DiskBudget budget, boolean lanes) {
    Set<String> present = new HashSet<>(topics());
    List<NewTopic> missing = new ArrayList<>();
    for (Topic topic : Topic.values()) {
      String name = topic.named(prefix);
      if ((lanes || !topic.isExtraLane()) && present.add(name)) {
        missing.add(
            new NewTopic(name, Optional.of(budget.partitions()), Optional.empty())
                .configs(budget.settings(topic)));
      }
    }
    for (KafkaFuture<Void> created : admin.createTopics(missing).values().values()) {
      try {
        await(created);
      } catch (BrokerException e) {
        // A user with the rights of the topics that there are can do without the extra lanes.
        if (e.is(AuthorizationException.class) && lanes) {
          return createTopics(prefix, budget, false);
        }
        // Another service may have been quicker.
        if (!e.is(TopicExistsException.class)) {
          throw e;
        }
      }
    }
    return present;
  }

  /** Whether a topic has a value of its own for a setting, rather than the broker's. */
  public boolean hasOwnSetting(String topic, String name) {
    return setting(topic, name).source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG;
  }

  ConfigEntry setting(String topic, String name) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return requireNonNull(await(admin.describeConfigs(List.of(resource)).all()).get(resource))
        .get(name);
  }

  Map<TopicPartition, OffsetAndMetadata> commits(String group) {
    return await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
  }

  /** Commits for a group that has no members. */
  void commit(String group, Map<TopicPartition, OffsetAndMetadata> offsets) {
    await(admin.alterConsumerGroupOffsets(group, offsets).all());
  }

  /** Sets a topic's settings, and leaves its others alone. */
  public void configure(String topic, Map<String, String> settings) {
    List<AlterConfigOp> changes = new ArrayList<>();
    settings.forEach(
        (name, value) ->
            changes.add(new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET)));
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    await(admin.incrementalAlterConfigs(Map.of(resource, changes)).all());
  }

  /** The topics' partitions and ids as they are now. A missing topic is named in the failure. */
  public Map<String, TopicDescription> describe(Collection<String> topics) {
    Map<String, TopicDescription> found = new LinkedHashMap<>();
    for (String topic : topics) {
      try {
        found.putAll(await(admin.describeTopics(List.of(topic)).allTopicNames()));
      } catch (BrokerException e) {
        boolean missing = e.is(UnknownTopicOrPartitionException.class);
        throw missing ? new BrokerException("The topic " + topic + " does not exist.") : e;
      }
    }
    return found;
  }

  /** A group's progress on a partition. The topic's id changes if it is deleted and made anew. */
  public record Backlog(Uuid topicId, long committed, long end, long lag) {}

  public Map<TopicPartition, Backlog> backlogs(String group, List<String> topics) {
    Map<TopicPartition, Uuid> ids = new HashMap<>();
    for (TopicDescription topic : describe(topics).values()) {
      for (int partition = 0; partition < topic.partitions().size(); partition++) {
        ids.put(new TopicPartition(topic.name(), partition), topic.topicId());
      }
    }
    Map<TopicPartition, OffsetAndMetadata> commits = commits(group);
    Map<TopicPartition, Long> starts = offsets(ids.keySet(), OffsetSpec.earliest());
    Map<TopicPartition, Long> ends = offsets(ids.keySet(), OffsetSpec.latest());
    Map<TopicPartition, Backlog> backlogs = new HashMap<>();
    ids.forEach(
        (partition, id) -> {
          OffsetAndMetadata commit = commits.get(partition);
          long done = commit == null ? 0 : commit.offset();
          long next = Math.max(starts.getOrDefault(partition, 0L), done);
          long end = ends.getOrDefault(partition, 0L);
          backlogs.put(partition, new Backlog(id, done, end, Math.max(0, end - next)));
        });
    return backlogs;
  }

  /** The first or the last offsets of partitions, as a reader of committed records sees them. */
  public Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec which) {
    Map<TopicPartition, OffsetSpec> asked = new HashMap<>();
    partitions.forEach(partition -> asked.put(partition, which));
    Map<TopicPartition, Long> found = new HashMap<>();
    await(admin.listOffsets(asked, new ListOffsetsOptions(IsolationLevel.READ_COMMITTED)).all())
        .forEach((partition, answer) -> found.put(partition, answer.offset()));
    return found;
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  private <T> T await(KafkaFuture<T> answer) {
    try {
      return answer.get();
    } catch (ExecutionException | InterruptedException e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw BrokerException.explain(servers, e);
    }
  }
}
