package capa.runtime;

import capa.Capa;
import io.micrometer.core.instrument.Gauge;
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
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TimeoutException;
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
  private final Cluster cluster;
  private final MeterRegistry registry;
  private final Map<String, ConsumerMonitor> monitors = new ConcurrentHashMap<>();
  private final List<Consumer<ConsumerMonitor>> afterChecks = new CopyOnWriteArrayList<>();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(new DaemonThreads("broker-check"));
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
    cluster = new Cluster(clientSettings);
  }

  public KafkaClients clients() {
    return clients;
  }

  public Cluster cluster() {
    return cluster;
  }

  /** The monitor of the group {@code <prefix>-<name>}, which reads these topics. */
  public ConsumerMonitor monitor(String name, List<Topic> inputs) {
    return monitors.computeIfAbsent(
        name,
        absent -> {
          ConsumerMonitor monitor =
              new ConsumerMonitor(name, clients.prefix(), inputs, settings.stallLimit(), registry);
          Gauge.builder(
                  "capa.stage.stalled", () -> problem().or(monitor::stall).isPresent() ? 1 : 0)
              .description("1 while this replica cannot get on with the stage's work")
              .tag("stage", name)
              .register(registry);
          return monitor;
        });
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

  /** Runs an action whenever a monitor has been given new offsets. */
  void afterEachCheck(Consumer<ConsumerMonitor> action) {
    afterChecks.add(action);
  }

  void open(@Observes @Priority(1) StartupEvent event) {
    awaitBroker();
    long period = Math.min(CHECK_MILLIS, settings.stallLimit().toMillis() / CHECKS_IN_LIMIT);
    timer.scheduleWithFixedDelay(this::check, period, period, TimeUnit.MILLISECONDS);
    if (settings.warmUp()) {
      Capa.warmUp();
    }
  }

  /** Runs last, since jobs that are finishing still use the cluster. */
  void close(@Observes @Priority(Integer.MAX_VALUE) ShutdownEvent event) {
    timer.shutdownNow();
    cluster.close();
  }

  private void awaitBroker() {
    while (true) {
      try {
        topics = cluster.topics();
        warnOfCompression();
        if (settings.createTopics()) {
          DiskBudget budget =
              DiskBudget.of(settings.diskLimit().orElse(null), settings.partitions());
          topics = cluster.createTopics(clients.prefix(), budget, settings.lanes());
        }
        return;
      } catch (BrokerException e) {
        if (!e.is(TimeoutException.class)) {
          LOG.error(e.getMessage());
          cluster.close();
          throw e;
        }
        LOG.warn(e.getMessage() + " Still trying.");
      }
    }
  }

  private void warnOfCompression() {
    List<String> unsafe =
        Stream.of(Topic.values())
            .map(topic -> topic.named(clients.prefix()))
            .filter(topic -> topics.contains(topic) && mayBeCompressed(topic))
            .toList();
    if (!unsafe.isEmpty()) {
      LOG.warnf(
          "Set compression.type=uncompressed on %s, or let this user read that setting. Without it, one compressed record can unpack past the heap and stop its reader.",
          unsafe);
    }
  }

  private boolean mayBeCompressed(String topic) {
    try {
      return !"uncompressed".equals(cluster.setting(topic, "compression.type").value());
    } catch (BrokerException e) {
      // A topic that was just created may not be known to every broker yet, which is no fault.
      return e.is(AuthorizationException.class);
    }
  }

  private void check() {
    try {
      topics = cluster.topics();
      for (ConsumerMonitor monitor : monitors.values()) {
        // A stage can do without the topic of an extra lane.
        if (monitor.topics.stream()
            .allMatch(name -> topics.contains(name) || !Topic.of(name).isExtraLane())) {
          monitor.update(cluster.backlogs(monitor.group, monitor.topics));
          afterChecks.forEach(action -> action.accept(monitor));
        }
      }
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
