package capa.service.tracker;

import capa.runtime.BrokerException;
import capa.runtime.Connection;
import capa.runtime.DaemonThreads;
import capa.runtime.LoopClients;
import capa.runtime.Settings;
import capa.runtime.Topic;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Identifier;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.jboss.logging.Logger;

/**
 * Serves {@link TrackerStage} over Kafka. Unlike the stateless stages it drives its own consumer,
 * since no record may be taken between losing a partition and restoring the next.
 */
@Liveness
@Singleton
final class TrackerHandler implements HealthCheck {
  private static final Logger LOG = Logger.getLogger(TrackerHandler.class);

  /** Longer than a write to an absent broker blocks. */
  private static final Duration SILENCE = Duration.ofMinutes(5);

  private final LoopClients clients;
  private final Map<Integer, Ledger> ledgers = new ConcurrentHashMap<>();
  private final TrackerMeters meters;
  private final boolean enabled;
  private final Thread thread;
  private final CountDownLatch stopping = new CountDownLatch(1);
  private volatile long lastPoll = System.nanoTime();

  TrackerHandler(
      Settings settings,
      Connection connection,
      @Identifier("default-kafka-broker") Map<String, Object> clientSettings,
      MeterRegistry registry) {
    clients = new LoopClients(clientSettings, settings.topicPrefix());
    meters = new TrackerMeters(registry, ledgers);
    thread = new DaemonThreads(Replica.NAME).newThread(this::serve);
    enabled = settings.tracking();
    if (enabled) {
      connection.watchLag(Replica.NAME, Topic.REPORTS);
    }
  }

  @Override
  public HealthCheckResponse call() {
    return HealthCheckResponse.named("capa tracker")
        .status(!enabled || (thread.isAlive() && System.nanoTime() - lastPoll < SILENCE.toNanos()))
        .build();
  }

  void start(@Observes StartupEvent event) {
    if (enabled) {
      thread.start();
    }
  }

  void stop(@Observes ShutdownEvent event) throws InterruptedException {
    stopping.countDown();
    thread.join(3000);
  }

  private boolean isWanted() {
    lastPoll = System.nanoTime();
    return stopping.getCount() > 0;
  }

  private void serve() {
    try {
      do {
        try {
          new Replica(clients, ledgers, meters).serve(this::isWanted);
        } catch (KafkaException e) {
          if (stopping.getCount() > 0) {
            LOG.warnf(
                "The tracker starts again from its stored state. %s",
                BrokerException.explain(
                        String.valueOf(clients.settings().get("bootstrap.servers")), e)
                    .getMessage());
          }
        }
      } while (!stopping.await(1, TimeUnit.SECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
