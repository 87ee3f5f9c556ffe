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
import java.util.stream.Collectors;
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

  /** Creates those of capa's topics that are missing, within the usual limit on disk. */
  public void createTopics(String prefix, int partitions) {
    createTopics(prefix, DiskBudget.of(null, partitions), true);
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
        created.get();
      } catch (ExecutionException | InterruptedException e) {
        // Another service may have been quicker.
        if (!(e.getCause() instanceof TopicExistsException)) {
          // A user with the rights of the topics that there are can do without the extra lanes.
          if (e.getCause() instanceof AuthorizationException && lanes) {
            return createTopics(prefix, budget, false);
          }
          throw explain(e);
        }
      }
    }
    return present;
  }

  /** Whether a topic has a value of its own for a setting, rather than the broker's. */
  public boolean hasOwnSetting(String topic, String setting) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return await(admin.describeConfigs(List.of(resource)).all()).values().stream()
        .anyMatch(
            all -> all.get(setting).source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG);
  }

  /**
   * Those of the topics that lack a value for a setting, or whose settings this user cannot read.
   */
  List<String> topicsWithout(List<String> topics, String setting, String value) {
    List<String> lacking = new ArrayList<>();
    admin
        .describeConfigs(
            topics.stream()
                .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
                .toList())
        .values()
        .forEach(
            (topic, answer) -> {
              // A topic that was just created may not be known to every broker yet.
              boolean set =
                  answer
                      .toCompletionStage()
                      .handle(
                          (config, failure) ->
                              failure == null
                                  ? value.equals(config.get(setting).value())
                                  : !(failure instanceof AuthorizationException))
                      .toCompletableFuture()
                      .join();
              if (!set) {
                lacking.add(topic.name());
              }
            });
    return lacking;
  }

  /** The text that a group has committed together with a partition's offset; empty if none. */
  String commitMetadata(String group, TopicPartition partition) {
    OffsetAndMetadata commit =
        await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata()).get(partition);
    return commit == null ? "" : commit.metadata();
  }

  /** Stores such a text for a group that has no members. */
  void setCommitMetadata(String group, TopicPartition partition, String text) {
    await(
        admin
            .alterConsumerGroupOffsets(group, Map.of(partition, new OffsetAndMetadata(0, text)))
            .all());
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
    Map<String, KafkaFuture<TopicDescription>> answers =
        admin.describeTopics(topics).topicNameValues();
    for (String topic : topics) {
      try {
        found.put(topic, requireNonNull(answers.get(topic)).get());
      } catch (ExecutionException | InterruptedException e) {
        throw e.getCause() instanceof UnknownTopicOrPartitionException
            ? new BrokerException("The topic " + topic + " does not exist.")
            : explain(e);
      }
    }
    return found;
  }

  /** Records of a topic that a group has yet to commit, over all partitions. */
  public long lag(String group, String topic) {
    return backlogs(group, List.of(topic)).values().stream().mapToLong(Backlog::lag).sum();
  }

  /**
   * A group's progress on a partition.
   *
   * @param topicId differs once the topic has been deleted and made anew
   */
  record Backlog(Uuid topicId, long committed, long end, long lag) {}

  Map<TopicPartition, Backlog> backlogs(String group, List<String> topics) {
    Map<TopicPartition, Uuid> ids = new HashMap<>();
    for (TopicDescription topic : describe(topics).values()) {
      topic
          .partitions()
          .forEach(
              one -> ids.put(new TopicPartition(topic.name(), one.partition()), topic.topicId()));
    }
    Map<TopicPartition, OffsetAndMetadata> commits =
        await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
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

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }

  /** The first or the last offsets of partitions, as a reader of committed records sees them. */
  public Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec which) {
    return await(
            admin
                .listOffsets(
                    partitions.stream()
                        .collect(Collectors.toMap(partition -> partition, partition -> which)),
                    new ListOffsetsOptions(IsolationLevel.READ_COMMITTED))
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
