package capa.runtime;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TimeoutException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Compares one consumer's progress with the broker's offsets. That shows three things which Kafka's
 * client and SmallRye's connector pass over in silence, and which FaultsIT causes: records that
 * retention removed unread, lag that no record will ever clear, and a consumer that has stalled.
 */
public final class ConsumerMonitor {
  private static final Logger LOG = Logger.getLogger(ConsumerMonitor.class);
  private static final String CONFIG_KEY = "capa.monitor";
  private static final long NEVER = Long.MAX_VALUE;

  final String name;
  final String group;
  final List<String> topics;
  final Watchdog watchdog;
  private final Counter lost;
  private final Map<TopicPartition, Assignment> assigned = new ConcurrentHashMap<>();
  private volatile Map<TopicPartition, Cluster.Backlog> backlogs = Map.of();
  private volatile boolean reviewDue;
  private volatile String lastFailure = "";
  private boolean joined;

  /** Offsets that the consumer skipped: a transaction's markers, or else deleted records. */
  private record Gap(long from, long to) {}

  private static final class Assignment {
    /** The offsets that are polled but not acknowledged, and whether their jobs have started. */
    private final Map<Long, Boolean> open = new ConcurrentHashMap<>();

    private final List<Gap> gaps = new ArrayList<>();
    private long next = NEVER;
    private @Nullable Uuid topicId;

    void advance(long offset) {
      if (next < offset) {
        gaps.add(new Gap(next, offset));
      }
      next = offset;
    }
  }

  /** Shows the monitor each record as it is polled, before it waits in the connector's queue. */
  public static final class Interceptor implements ConsumerInterceptor<byte[], byte[]> {
    private @Nullable ConsumerMonitor monitor;

    @Override
    public void configure(Map<String, ?> settings) {
      monitor = of(settings);
    }

    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> records) {
      records.forEach(requireNonNull(monitor)::polled);
      return records;
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void close() {}
  }

  ConsumerMonitor(
      String name, String prefix, List<Topic> inputs, Duration stallLimit, MeterRegistry registry) {
    this.name = name;
    group = prefix + "-" + name;
    topics = inputs.stream().map(topic -> topic.named(prefix)).toList();
    watchdog = new Watchdog(stallLimit);
    Gauge.builder(
            "capa.stage.lag",
            () -> backlogs.values().stream().mapToLong(Cluster.Backlog::lag).sum())
        .description("Records that the stage's whole consumer group has yet to commit")
        .tag("stage", name)
        .register(registry);
    lost =
        Counter.builder("capa.lost.records")
            .description("Records that retention removed before they were read")
            .tag("stage", name)
            .register(registry);
  }

  /** The monitor of the consumer that has these settings. */
  static ConsumerMonitor of(Map<String, ?> settings) {
    return (ConsumerMonitor) requireNonNull(settings.get(CONFIG_KEY));
  }

  /** The settings that put a consumer in the group and under this monitor. */
  public Map<String, Object> consumerSettings() {
    return Map.of(
        "group.id", group, "interceptor.classes", Interceptor.class.getName(), CONFIG_KEY, this);
  }

  public void assigned(Consumer<?, ?> consumer, Collection<TopicPartition> partitions) {
    joined = true;
    partitions.forEach(partition -> assigned.put(partition, new Assignment()));
    Map<TopicPartition, OffsetAndMetadata> commits = consumer.committed(Set.copyOf(partitions));
    for (TopicPartition partition : partitions) {
      OffsetAndMetadata commit = commits.get(partition);
      // Reports from before the first tracker were never its work, so they are not lost.
      long first = Topic.of(partition.topic()) == Topic.REPORTS ? NEVER : 0;
      requireNonNull(assigned.get(partition)).next = commit == null ? first : commit.offset();
    }
  }

  public void revoked(Collection<TopicPartition> partitions) {
    partitions.forEach(assigned::remove);
    partitions.forEach(watchdog::stop);
  }

  public void acknowledged(ConsumerRecord<?, ?> record) {
    openOffsets(record).remove(record.offset());
  }

  /** Notes why the consumer must start again, in the log and for the health check. */
  public void failed(String cause) {
    if (!cause.equals(lastFailure)) {
      LOG.warnf("The %s consumer starts again. %s", name, cause);
    }
    lastFailure = cause;
    joined = false;
  }

  /**
   * Acts on the broker's latest offsets, if there are new ones. Call it on the polling thread.
   *
   * @return a placeholder for each run of records that retention removed unread, to be acknowledged
   *     like a record
   */
  public List<ConsumerRecord<byte[], byte[]>> review(Consumer<?, ?> consumer) {
    List<ConsumerRecord<byte[], byte[]>> losses = new ArrayList<>();
    if (reviewDue && joined) {
      reviewDue = false;
      backlogs.forEach((partition, backlog) -> review(consumer, partition, backlog, losses));
      watchdog.stop(this);
    }
    return losses;
  }

  /** Marks a record's job as started. Returns false if its partition was revoked meanwhile. */
  boolean start(ConsumerRecord<?, ?> record) {
    return openOffsets(record).replace(record.offset(), true) != null;
  }

  /** The partitions whose jobs have started and are not yet answered. */
  List<TopicPartition> busyPartitions() {
    return assigned.entrySet().stream()
        .filter(entry -> entry.getValue().open.containsValue(true))
        .map(Map.Entry::getKey)
        .toList();
  }

  void update(Map<TopicPartition, Cluster.Backlog> latest) {
    backlogs = latest;
    watchdog.start(this, "The consumer has not polled in its group.");
    reviewDue = true;
  }

  /** Why waiting work is not getting done, if it is not. A long job or a backlog is no stall. */
  Optional<String> stall() {
    String cause = lastFailure.isEmpty() ? "" : " Its last failure: " + lastFailure;
    return watchdog.overdue(System.nanoTime()).map(symptom -> symptom + cause);
  }

  void polled(ConsumerRecord<?, ?> record) {
    TopicPartition partition = new TopicPartition(record.topic(), record.partition());
    Assignment state = assigned.get(partition);
    if (state != null) {
      state.advance(record.offset());
      state.next++;
      state.open.put(record.offset(), false);
      watchdog.stop(partition);
    }
  }

  private void review(
      Consumer<?, ?> consumer,
      TopicPartition partition,
      Cluster.Backlog backlog,
      List<ConsumerRecord<byte[], byte[]>> losses) {
    Assignment state = assigned.get(partition);
    if (state == null) {
      return;
    }
    if (state.topicId != null && !state.topicId.equals(backlog.topicId())) {
      // The topic was deleted and created again, so the old position means nothing.
      consumer.seek(partition, 0);
    }
    state.topicId = backlog.topicId();
    try {
      state.advance(consumer.position(partition, Duration.ZERO));
      if (!state.gaps.isEmpty()) {
        findLosses(
            partition,
            state,
            consumer.beginningOffsets(List.of(partition)).getOrDefault(partition, 0L),
            losses);
      }
      if (state.open.isEmpty() && state.next != backlog.committed()) {
        // The connector commits only records, so it never passes a transaction's last marker.
        consumer.commitAsync(
            Map.of(partition, new OffsetAndMetadata(state.next)), (offsets, failure) -> {});
      }
    } catch (TimeoutException e) {
      LOG.debugf("The position on %s is not known yet", partition);
    }
    boolean idle = assigned.values().stream().allMatch(any -> any.open.isEmpty());
    if (idle && backlog.lag() > 0 && (state.next == NEVER || state.next < backlog.end())) {
      watchdog.start(partition, "Records wait on " + partition + ", and none is taken.");
    } else {
      watchdog.stop(partition);
    }
  }

  /** Whatever was skipped before the partition's first offset is gone. */
  private void findLosses(
      TopicPartition partition,
      Assignment state,
      long first,
      List<ConsumerRecord<byte[], byte[]>> losses) {
    for (Gap gap : state.gaps) {
      long end = Math.min(gap.to(), first);
      if (end > gap.from()) {
        String message =
            "%s records of %s, from offset %s, were removed by the topic's retention before they were read."
                .formatted(end - gap.from(), partition, gap.from());
        LOG.error(message);
        lost.increment((double) (end - gap.from()));
        state.open.put(end - 1, false);
        losses.add(
            new RecordError(RecordError.LOST, message)
                .at(partition.topic(), partition.partition(), end - 1, null, null));
      }
    }
    state.gaps.clear();
  }

  private Map<Long, Boolean> openOffsets(ConsumerRecord<?, ?> record) {
    Assignment state = assigned.get(new TopicPartition(record.topic(), record.partition()));
    return state == null ? new HashMap<>() : state.open;
  }
}
