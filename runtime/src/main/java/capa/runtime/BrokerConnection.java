package capa.runtime;

import static java.util.Objects.requireNonNull;

import capa.Capa;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Identifier;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Waits for the broker before the channels open, and then asks it for each group's offsets. */
@Singleton
public final class BrokerConnection {
  private static final Logger LOG = Logger.getLogger(BrokerConnection.class);
  private static final long CHECK_MILLIS = 5000;

  /** A short stall limit brings more frequent checks, so that it spans at least this many. */
  private static final int CHECKS_IN_LIMIT = 4;

  private final Settings settings;
  private final KafkaClients clients;
  private final MeterRegistry registry;
  private final Map<String, ConsumerMonitor> monitors = new ConcurrentHashMap<>();
  private final List<Runnable> afterChecks = new CopyOnWriteArrayList<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(new DaemonThreads("broker-check"));
  private volatile @Nullable Cluster cluster;
  private volatile Set<String> topics = Set.of();
  private volatile @Nullable BrokerException failure;
  private volatile long lastSuccess = System.nanoTime();

  BrokerConnection(
      Settings settings,
      @Identifier("default-kafka-broker") Map<String, Object> clientSettings,
      MeterRegistry registry) {
    this.settings = settings;
    this.registry = registry;
    clients = new KafkaClients(clientSettings, settings.topicPrefix());
  }

  public KafkaClients clients() {
    return clients;
  }

  /** The cluster, once the service has started. */
  public Cluster cluster() {
    return requireNonNull(cluster);
  }

  /** The monitor of the group {@code <prefix>-<name>}, which reads these topics. */
  public ConsumerMonitor monitor(String name, List<Topic> inputs) {
    return monitors.computeIfAbsent(
        name,
        absent ->
            new ConsumerMonitor(
                name,
                clients.prefix() + "-" + name,
                inputs.stream().map(topic -> topic.named(clients.prefix())).toList(),
                settings.stallLimit(),
                registry));
  }

  /** Whether work can be sent to the topic of a lane: lanes are on, and this user sees it. */
  public boolean isLaneOpen(Topic lane) {
    return settings.lanes() && topics.contains(lane.named(clients.prefix()));
  }

  /** Why the broker could not be used at the last check, if it could not. */
  public Optional<String> problem() {
    return Optional.ofNullable(failure).map(Throwable::getMessage);
  }

  /** The same, once it has lasted for the stall limit. */
  public Optional<BrokerException> lastingFailure() {
    return Optional.ofNullable(failure)
        .filter(any -> System.nanoTime() - lastSuccess > settings.stallLimit().toNanos());
  }

  Collection<ConsumerMonitor> monitors() {
    return monitors.values();
  }

  /** Runs an action whenever the monitors have been given new offsets. */
  void afterEachCheck(Runnable action) {
    afterChecks.add(action);
  }

  void open(@Observes @Priority(1) StartupEvent event) {
    try {
      cluster = new Cluster(clients.settings());
      awaitBroker();
      warnOfTopics();
      long period = Math.min(CHECK_MILLIS, settings.stallLimit().toMillis() / CHECKS_IN_LIMIT);
      timer.scheduleWithFixedDelay(this::check, period, period, TimeUnit.MILLISECONDS);
    } catch (BrokerException e) {
      LOG.error(e.getMessage());
      disconnect();
      throw e;
    }
    if (settings.warmUp()) {
      Capa.warmUp();
    }
  }

  /** Runs last, since jobs that are finishing still use the cluster. */
  void close(@Observes @Priority(Integer.MAX_VALUE) ShutdownEvent event) {
    disconnect();
  }

  private void disconnect() {
    timer.shutdownNow();
    if (cluster != null) {
      cluster.close();
    }
  }

  private void awaitBroker() {
    while (true) {
      try {
        topics =
            settings.createTopics()
                ? cluster()
                    .createTopics(
                        clients.prefix(),
                        DiskBudget.of(settings.diskLimit().orElse(null), settings.partitions()),
                        settings.lanes())
                : cluster().topics();
        return;
      } catch (BrokerException e) {
        if (e.kind() != BrokerException.Kind.UNREACHABLE) {
          throw e;
        }
        LOG.warn(e.getMessage() + " Still trying.");
      }
    }
  }

  private void warnOfTopics() {
    List<String> own =
        Stream.of(Topic.values())
            .map(topic -> topic.named(clients.prefix()))
            .filter(topics::contains)
            .toList();
    List<String> unsafe = cluster().topicsWithout(own, "compression.type", "uncompressed");
    if (!unsafe.isEmpty()) {
      LOG.warnf(
          "Set compression.type=uncompressed on %s, or let this user read that setting. Without it, one compressed record can unpack past the heap and stop its reader.",
          unsafe);
    }
  }

  private void check() {
    try {
      topics = cluster().topics();
      for (ConsumerMonitor monitor : monitors.values()) {
        // A stage can do without the topic of an extra lane.
        if (monitor.topics.stream()
            .allMatch(name -> topics.contains(name) || !Topic.of(name).isExtraLane())) {
          monitor.update(cluster().backlogs(monitor.group, monitor.topics));
        }
      }
      afterChecks.forEach(Runnable::run);
      lastSuccess = System.nanoTime();
      failure = null;
    } catch (RuntimeException | OutOfMemoryError e) {
      // Whatever escaped here would end the checks for good.
      BrokerException explained = clients.explain(e);
      if (failure == null && !timer.isShutdown()) {
        LOG.warn(explained.getMessage());
      }
      failure = explained;
    }
  }
}
