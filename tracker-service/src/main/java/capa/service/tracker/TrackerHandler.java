package capa.service.tracker;

import capa.runtime.Connection;
import capa.runtime.Listener;
import capa.runtime.LoopClients;
import capa.runtime.Settings;
import capa.runtime.Topic;
import capa.runtime.Vitals;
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
  private final Connection connection;
  private final boolean enabled;
  private final Map<Integer, Ledger> ledgers = new ConcurrentHashMap<>();
  private final TrackerMeters meters;
  private @Nullable Listener listener;
  private @Nullable Layout lastLayout;

  TrackerHandler(Settings settings, Connection connection, MeterRegistry registry) {
    this.connection = connection;
    enabled = settings.tracking();
    meters = new TrackerMeters(registry, ledgers);
  }

  void start(@Observes StartupEvent event) {
    if (enabled) {
      Vitals vitals = connection.watch(Replica.NAME, List.of(Topic.REPORTS, Topic.TRACK_COMMANDS));
      listener = connection.listen(vitals, wanted -> serve(vitals, wanted));
    }
  }

  /** Before the connection closes, which a running replica would take for a fault. */
  void stop(@Observes @Priority(1) ShutdownEvent event) {
    if (listener != null) {
      listener.stop();
      listener.awaitEnd();
    }
  }

  private void serve(Vitals vitals, BooleanSupplier wanted) {
    LoopClients clients = connection.clients();
    Layout layout = Layout.read(connection.cluster(), clients.prefix());
    if (lastLayout != null && lastLayout.partitions() != layout.partitions()) {
      // Until the other services know of the change too, they send reports to the old partitions.
      long settled = System.nanoTime() + LoopClients.METADATA_AGE.plusSeconds(1).toNanos();
      while (wanted.getAsBoolean() && System.nanoTime() < settled) {
        LockSupport.parkNanos(settled - System.nanoTime());
      }
    }
    lastLayout = layout;
    try (Writer writer = new Writer(clients, meters)) {
      new Replica(clients, writer, layout, ledgers, meters).serve(vitals, wanted);
    }
  }
}
