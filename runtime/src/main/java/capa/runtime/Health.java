package capa.runtime;

import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;
import org.jspecify.annotations.Nullable;

/** Live while every consumer polls; ready while the broker answers. */
@Singleton
final class Health {
  /**
   * A consumer polls even while paused, but a commit to an absent broker blocks it for a minute.
   */
  private static final double MAX_SECONDS_BETWEEN_POLLS = 180;

  @Produces
  @Singleton
  @Liveness
  HealthCheck consumers(KafkaClientService clients, Workers workers, Outbox outbox) {
    return () -> {
      Map<String, String> faults = new TreeMap<>(workers.faults());
      for (String channel : clients.getConsumerChannels()) {
        if (!clients.getConsumers(channel).stream()
            .allMatch(consumer -> isPolling(consumer.unwrap()))) {
          faults.put(channel, "The consumer has stopped.");
        }
      }
      if (outbox.stalled()) {
        faults.put("outbox", "The producer has stopped.");
      }
      return respond("capa consumers", faults);
    };
  }

  @Produces
  @Singleton
  @Readiness
  HealthCheck broker(Connection connection) {
    return () ->
        respond(
            "capa broker",
            connection.problem().map(problem -> Map.of("broker", problem)).orElse(Map.of()));
  }

  /** A consumer that has closed has no metrics left. */
  static boolean isPolling(org.apache.kafka.clients.consumer.@Nullable Consumer<?, ?> consumer) {
    return consumer != null
        && consumer.metrics().values().stream()
            .filter(metric -> metric.metricName().name().equals("last-poll-seconds-ago"))
            .anyMatch(
                metric ->
                    ((Number) metric.metricValue()).doubleValue() < MAX_SECONDS_BETWEEN_POLLS);
  }

  private static HealthCheckResponse respond(String name, Map<String, String> faults) {
    HealthCheckResponseBuilder response = HealthCheckResponse.named(name).status(faults.isEmpty());
    faults.forEach(response::withData);
    return response.build();
  }
}
