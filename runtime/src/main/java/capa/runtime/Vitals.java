package capa.runtime;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Whether one consumer gets on with its work. The verdict rests on what the broker says, and is
 * reached on another thread, so it holds whatever has stopped the consumer.
 *
 * <p>A partition's clock runs while records wait on it, its committed offset stands still, and the
 * consumer has room but takes none of them. So a long job, or a backlog, is no stall.
 */
public final class Vitals {
  private static final Logger LOG = Logger.getLogger(Vitals.class);

  private final String name;
  private final String group;
  private final List<String> topics;
  private final Duration limit;
  private final LongSupplier clock;
  private final Counter lost;
  private final List<Supplier<Optional<String>>> checks = new CopyOnWriteArrayList<>();
  private final Set<TopicPartition> recreated = ConcurrentHashMap.newKeySet();
  private final AtomicReference<Predicate<TopicPartition>> idleOn =
      new AtomicReference<>(partition -> false);
  private final Map<TopicPartition, Long> waitedNanos = new HashMap<>();
  private Map<TopicPartition, Cluster.Backlog> backlogs = Map.of();
  private long lastLook;
  private volatile long lastPoll;
  private volatile long lag;
  private volatile String lastFailure = "";
  private volatile @Nullable String stall;

  Vitals(
      String name,
      String group,
      List<String> topics,
      Duration limit,
      LongSupplier clock,
      MeterRegistry registry) {
    this.name = name;
    this.group = group;
    this.topics = topics;
    this.limit = limit;
    this.clock = clock;
    lastLook = clock.getAsLong();
    lastPoll = lastLook;
    Gauge.builder("capa.stage.lag", () -> lag)
        .description("Records that the stage's whole consumer group has yet to commit")
        .tag("stage", name)
        .register(registry);
    lost =
        Counter.builder("capa.lost.records")
            .description("Records that retention removed before they were read")
            .tag("stage", name)
            .register(registry);
  }

  /** Notes why the consumer must start again, in the log and for the verdict. */
  public void failed(String cause) {
    if (!cause.equals(lastFailure)) {
      LOG.warnf("The %s consumer starts again. %s", name, cause);
    }
    lastFailure = cause;
  }

  String name() {
    return name;
  }

  String group() {
    return group;
  }

  List<String> topics() {
    return topics;
  }

  /** Adds a fault that only another part can see. */
  void include(Supplier<Optional<String>> check) {
    checks.add(check);
  }

  /** Why waiting work is not getting done, if it is not. */
  Optional<String> problem() {
    String cause = lastFailure.isEmpty() ? "" : " Its last failure: " + lastFailure;
    if (clock.getAsLong() - lastPoll > limit.toNanos()) {
      return Optional.of("The consumer has not polled for " + limit.toSeconds() + " s." + cause);
    }
    return Optional.ofNullable(stall)
        .map(text -> text + cause)
        .or(() -> checks.stream().map(Supplier::get).flatMap(Optional::stream).findFirst());
  }

  void polled() {
    lastPoll = clock.getAsLong();
  }

  /** The consumer had room and got nothing, with no record in hand from these partitions. */
  void idled(Predicate<TopicPartition> partitions) {
    idleOn.set(partitions);
  }

  void lost(long records) {
    lost.increment((double) records);
  }

  /** Whether the partition's topic was deleted and made anew since this was last asked. */
  boolean wasRecreated(TopicPartition partition) {
    return recreated.remove(partition);
  }

  /** Takes in what the broker says now. One thread calls this, every few seconds. */
  void look(Map<TopicPartition, Cluster.Backlog> now) {
    long elapsed = clock.getAsLong() - lastLook;
    lastLook += elapsed;
    Predicate<TopicPartition> idle = idleOn.getAndSet(partition -> false);
    waitedNanos.keySet().retainAll(now.keySet());
    now.forEach(
        (partition, backlog) -> {
          Cluster.Backlog before = backlogs.get(partition);
          if (before != null && !before.topicId().equals(backlog.topicId())) {
            recreated.add(partition);
          }
          if (before == null || before.lag() == 0 || before.committed() != backlog.committed()) {
            waitedNanos.remove(partition);
          } else if (idle.test(partition)) {
            waitedNanos.merge(partition, elapsed, Long::sum);
          }
        });
    backlogs = now;
    lag = now.values().stream().mapToLong(Cluster.Backlog::lag).sum();
    stall =
        waitedNanos.entrySet().stream()
            .filter(waited -> waited.getValue() > limit.toNanos())
            .map(waited -> "Records wait on " + waited.getKey() + ", and none is taken.")
            .findFirst()
            .orElse(null);
  }
}
