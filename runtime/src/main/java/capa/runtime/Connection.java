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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Readies a service before its channels open, and then watches the broker and each group's lag. */
@Singleton
public final class Connection {
  private static final Logger LOG = Logger.getLogger(Connection.class);
  private static final int WATCH_SECONDS = 5;

  private final Settings settings;
  private final Map<String, Object> clientSettings;
  private final MeterRegistry registry;
  private final List<Watched> watched = new CopyOnWriteArrayList<>();
  private final ScheduledExecutorService watcher =
      Executors.newSingleThreadScheduledExecutor(new DaemonThreads("lag"));
  private volatile @Nullable Cluster cluster;
  private volatile @Nullable String problem;

  private record Watched(String group, String topic, AtomicLong lag) {}

  Connection(
      Settings settings,
      @Identifier("default-kafka-broker") Map<String, Object> clientSettings,
      MeterRegistry registry) {
    this.settings = settings;
    this.clientSettings = clientSettings;
    this.registry = registry;
  }

  /** Publishes the lag of the group {@code <prefix>-<stage>} as {@code capa_stage_lag}. */
  public void watchLag(String stage, Topic input) {
    Watched one =
        new Watched(
            settings.topicPrefix() + "-" + stage,
            input.named(settings.topicPrefix()),
            new AtomicLong());
    watched.add(one);
    Gauge.builder("capa.stage.lag", one.lag(), AtomicLong::get)
        .description("Records that the stage's whole consumer group has yet to commit")
        .tag("stage", stage)
        .register(registry);
  }

  /** Why the broker could not be used at the last look, if it could not. */
  public Optional<String> problem() {
    return Optional.ofNullable(problem);
  }

  void open(@Observes @Priority(1) StartupEvent event) {
    try {
      Cluster opened = new Cluster(clientSettings);
      cluster = opened;
      awaitBroker(opened);
      watcher.scheduleWithFixedDelay(
          () -> look(opened), WATCH_SECONDS, WATCH_SECONDS, TimeUnit.SECONDS);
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

  private void awaitBroker(Cluster opened) {
    while (true) {
      try {
        if (settings.createTopics()) {
          opened.createTopics(settings.topicPrefix(), settings.partitions());
        } else {
          opened.topics();
        }
        return;
      } catch (BrokerException e) {
        if (!e.unreachable()) {
          throw e;
        }
        LOG.warn(e.getMessage() + " Still trying.");
      }
    }
  }

  private void look(Cluster opened) {
    try {
      watched.forEach(one -> one.lag().set(opened.lag(one.group(), one.topic())));
      problem = null;
    } catch (BrokerException e) {
      if (problem == null && !watcher.isShutdown()) {
        LOG.warn(e.getMessage());
      }
      problem = e.getMessage();
    }
  }
}
