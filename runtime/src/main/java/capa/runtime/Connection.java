package capa.runtime;

import static java.util.Objects.requireNonNull;

import capa.Capa;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Identifier;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Readies a service before its channels open, and then watches the broker and each consumer. */
@Singleton
public final class Connection {
  private static final Logger LOG = Logger.getLogger(Connection.class);
  private static final long WATCH_MILLIS = 5000;

  /** A short stall limit brings more frequent looks, so that it spans at least this many. */
  private static final int LOOKS_IN_LIMIT = 4;

  private final Settings settings;
  private final LoopClients clients;
  private final MeterRegistry registry;
  private final List<Vitals> watched = new CopyOnWriteArrayList<>();
  private final Map<Topic, Runnable> closedLanes = new ConcurrentHashMap<>();
  private final Set<Topic> openLanes = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService watcher =
      Executors.newSingleThreadScheduledExecutor(new DaemonThreads("watch"));
  private volatile @Nullable Cluster cluster;
  private volatile Set<String> topics = Set.of();
  private volatile @Nullable String problem;

  Connection(
      Settings settings,
      @Identifier("default-kafka-broker") Map<String, Object> clientSettings,
      MeterRegistry registry) {
    this.settings = settings;
    this.registry = registry;
    clients = new LoopClients(clientSettings, settings.topicPrefix());
  }

  public LoopClients clients() {
    return clients;
  }

  /** The cluster, once the service has started. */
  public Cluster cluster() {
    return requireNonNull(cluster);
  }

  /** Watches the group {@code <prefix>-<name>} on these topics, for health and metrics. */
  public Vitals watch(String name, List<Topic> inputs) {
    Vitals vitals =
        new Vitals(
            name,
            clients.prefix() + "-" + name,
            inputs.stream().map(topic -> topic.named(clients.prefix())).toList(),
            settings.stallLimit(),
            System::nanoTime,
            registry);
    watched.add(vitals);
    Gauge.builder(
            "capa.stage.stalled", () -> problem != null || vitals.problem().isPresent() ? 1 : 0)
        .description("1 while this replica cannot get on with the stage's work")
        .tag("stage", name)
        .register(registry);
    return vitals;
  }

  /** Starts a consumer's thread, whose failures go to its vitals. */
  public Listener listen(Vitals vitals, Consumer<BooleanSupplier> work) {
    return new Listener(
        vitals.name() + "-inbox", work, failure -> vitals.failed(clients.explain(failure)));
  }

  /** Why the broker could not be used at the last look, if it could not. */
  public Optional<String> problem() {
    return Optional.ofNullable(problem);
  }

  /** Why each stalled consumer is so, by its name. */
  Map<String, String> stalls() {
    Map<String, String> stalls = new TreeMap<>();
    watched.forEach(one -> one.problem().ifPresent(cause -> stalls.put(one.name(), cause)));
    return stalls;
  }

  /** Whether long jobs can be sent to this topic. */
  boolean isLaneOpen(Topic lane) {
    return openLanes.contains(lane);
  }

  /** Starts a long lane's consumer as soon as its topic is there for this user. */
  void whenLaneOpens(Topic lane, Runnable listen) {
    if (settings.lanes()) {
      closedLanes.put(lane, listen);
      openLanes();
      if (!isLaneOpen(lane)) {
        LOG.warnf(
            "Until %s is created and this user may use it, short jobs wait behind long ones.",
            lane.named(clients.prefix()));
      }
    }
  }

  void open(@Observes @Priority(1) StartupEvent event) {
    try {
      cluster = new Cluster(clients.settings());
      awaitBroker();
      long period = Math.min(WATCH_MILLIS, settings.stallLimit().toMillis() / LOOKS_IN_LIMIT);
      watcher.scheduleWithFixedDelay(this::look, period, period, TimeUnit.MILLISECONDS);
    } catch (BrokerException e) {
      LOG.error(e.getMessage());
      disconnect();
      throw e;
    }
    if (settings.warmUp()) {
      Capa.warmUp();
    }
  }

  void close(@Observes ShutdownEvent event) {
    disconnect();
  }

  private void disconnect() {
    watcher.shutdownNow();
    if (cluster != null) {
      cluster.close();
    }
  }

  private void awaitBroker() {
    while (true) {
      try {
        topics =
            settings.createTopics()
                ? cluster().createTopics(clients.prefix(), budget(), settings.lanes())
                : cluster().topics();
        return;
      } catch (BrokerException e) {
        if (!e.unreachable()) {
          throw e;
        }
        LOG.warn(e.getMessage() + " Still trying.");
      }
    }
  }

  private DiskBudget budget() {
    return DiskBudget.of(settings.diskLimit().orElse(null), settings.partitions());
  }

  private synchronized void openLanes() {
    for (Topic lane : List.copyOf(closedLanes.keySet())) {
      if (topics.contains(lane.named(clients.prefix()))) {
        openLanes.add(lane);
        requireNonNull(closedLanes.remove(lane)).run();
      }
    }
  }

  private void look() {
    try {
      topics = cluster().topics();
      openLanes();
      for (Vitals one : watched) {
        one.look(cluster().backlogs(one.group(), one.topics()));
      }
      problem = null;
    } catch (RuntimeException | OutOfMemoryError e) {
      // Whatever escaped here would end the watching for good.
      String cause = clients.explain(e);
      if (problem == null && !watcher.isShutdown()) {
        LOG.warn(cause);
      }
      problem = cause;
    }
  }
}
