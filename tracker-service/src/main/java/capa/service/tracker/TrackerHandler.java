package capa.service.tracker;

import capa.runtime.BrokerConnection;
import capa.runtime.ConsumerMonitor;
import capa.runtime.KafkaClients;
import capa.runtime.PollingThread;
import capa.runtime.Settings;
import capa.runtime.Topic;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Serves {@link TrackerStage} over Kafka. Unlike the stateless stages it drives its own consumer,
 * since no record may be taken between losing a partition and restoring the next.
 */
@Singleton
final class TrackerHandler {
  private final BrokerConnection connection;
  private final boolean enabled;
  private final Map<Integer, LoopStore> stores = new ConcurrentHashMap<>();
  private final TrackerMeters meters;
  private @Nullable PollingThread poller;
  private @Nullable Partitioning lastPartitioning;

  TrackerHandler(Settings settings, BrokerConnection connection, MeterRegistry registry) {
    this.connection = connection;
    enabled = settings.tracking();
    meters = new TrackerMeters(registry, stores);
  }

  void start(@Observes StartupEvent event) {
    if (enabled) {
      ConsumerMonitor monitor =
          connection.monitor(GroupMember.NAME, List.of(Topic.REPORTS, Topic.TRACK_COMMANDS));
      poller =
          new PollingThread(
              GroupMember.NAME,
              running -> serve(monitor, running),
              failure ->
                  monitor.failed(
                      String.valueOf(connection.clients().explain(failure).getMessage())));
    }
  }

  /** Stops before the connection closes, which a running consumer would take for a fault. */
  void stop(@Observes @Priority(1) ShutdownEvent event) {
    if (poller != null) {
      poller.stop();
      poller.awaitEnd();
    }
  }

  private void serve(ConsumerMonitor monitor, BooleanSupplier running) {
    KafkaClients clients = connection.clients();
    Partitioning partitioning = Partitioning.read(connection.cluster(), clients.prefix());
    if (lastPartitioning != null && lastPartitioning.partitions() != partitioning.partitions()) {
      // Until the other services know of the change too, they send reports to the old partitions.
      long settled = System.nanoTime() + KafkaClients.METADATA_AGE.plusSeconds(1).toNanos();
      while (running.getAsBoolean() && System.nanoTime() < settled) {
        LockSupport.parkNanos(settled - System.nanoTime());
      }
    }
    lastPartitioning = partitioning;
    try (TrackerProducer writer = new TrackerProducer(clients, meters)) {
      new GroupMember(connection, monitor, writer, partitioning, stores, meters).serve(running);
    }
  }
}
