package capa.cli;

import capa.runtime.BrokerException;
import capa.runtime.Cluster;
import capa.runtime.DaemonThreads;
import capa.runtime.DiskBudget;
import capa.runtime.Topic;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Uuid;
import org.jspecify.annotations.Nullable;

/**
 * Holds the embedded broker's topics to one limit on disk, whoever created them and however many
 * partitions they gain.
 */
final class DiskLimit implements AutoCloseable {
  private static final int REVIEW_SECONDS = 2;
  private static final String RETENTION = "retention.bytes";

  private final KafkaAccess access;
  private final Path folder;
  private final @Nullable String limit;
  private final Consumer<String> notices;
  private final Cluster cluster;
  private final Map<Uuid, Integer> partitionsSeen = new HashMap<>();
  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(new DaemonThreads("disk-limit"));

  /**
   * Sizes the topics that there are, and goes on doing so.
   *
   * @param limit if none is given, a topic keeps any size of its own, and all that it holds
   */
  DiskLimit(KafkaAccess access, Path folder, @Nullable String limit, Consumer<String> notices) {
    this.access = access;
    this.folder = folder;
    this.limit = limit;
    this.notices = notices;
    cluster = new Cluster(access.settings());
    review();
    clock.scheduleWithFixedDelay(this::review, REVIEW_SECONDS, REVIEW_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  public void close() {
    clock.shutdownNow();
    cluster.close();
  }

  private void review() {
    try {
      Set<String> present = cluster.topics();
      List<String> own =
          Stream.of(Topic.values()).map(access::name).filter(present::contains).toList();
      for (TopicDescription topic : cluster.describe(own).values()) {
        int partitions = topic.partitions().size();
        Integer before = partitionsSeen.put(topic.topicId(), partitions);
        if (before == null
            ? limit != null || !cluster.hasOwnSetting(topic.name(), RETENTION)
            : before != partitions) {
          size(topic.name(), partitions);
        }
      }
    } catch (BrokerException e) {
      if (!clock.isShutdown()) {
        notices.accept("The limit on disk may not hold. " + e.getMessage());
      }
    }
  }

  private void size(String topic, int partitions) {
    Map<String, String> sizes =
        new HashMap<>(DiskBudget.of(limit, partitions).sizes(Topic.of(topic)));
    long held =
        IntStream.range(0, partitions).mapToLong(n -> held(topic + "-" + n)).max().orElse(0);
    if (limit == null
        && sizes.containsKey(RETENTION)
        && held > Long.parseLong(sizes.get(RETENTION))) {
      sizes.put(RETENTION, Long.toString(held));
      notices.accept(
          topic
              + " is over its share of the disk, and stays at its size until --disk-limit is given.");
    }
    cluster.configure(topic, sizes);
  }

  private long held(String partition) {
    File[] files =
        folder.resolve(partition).toFile().listFiles((in, name) -> name.endsWith(".log"));
    return files == null ? 0 : Stream.of(files).mapToLong(File::length).sum();
  }
}
