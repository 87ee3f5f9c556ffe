package capa.runtime;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/**
 * Adds to SmallRye's own checks of the channels. The service is live while its work gets done, and
 * ready while the broker answers.
 */
@Singleton
final class Health {
  private final BrokerConnection connection;
  private final Provider<StageWorkers> workers;

  Health(BrokerConnection connection, Provider<StageWorkers> workers) {
    this.connection = connection;
    this.workers = workers;
  }

  /** Runs last, when every consumer has its monitor. */
  void registerGauges(
      @Observes @Priority(Integer.MAX_VALUE) StartupEvent event, MeterRegistry registry) {
    for (ConsumerMonitor monitor : connection.monitors()) {
      Gauge.builder(
              "capa.stage.stalled",
              () -> connection.problem().or(() -> stall(monitor)).isPresent() ? 1 : 0)
          .description("1 while this replica cannot get on with the stage's work")
          .tag("stage", monitor.name)
          .register(registry);
    }
  }

  @Produces
  @Singleton
  @Liveness
  HealthCheck consumers() {
    return () -> {
      Map<String, String> faults = new TreeMap<>();
      // A restart does not help while the broker is away, but it does bring new credentials.
      if (connection.problem().isEmpty()) {
        connection
            .monitors()
            .forEach(one -> stall(one).ifPresent(cause -> faults.put(one.name, cause)));
      }
      connection
          .lastingFailure()
          .filter(failure -> failure.kind() == BrokerException.Kind.AUTHENTICATION)
          .map(Throwable::getMessage)
          .ifPresent(cause -> faults.put("broker", cause));
      return respond("capa consumers", faults);
    };
  }

  @Produces
  @Singleton
  @Readiness
  HealthCheck broker() {
    return () ->
        respond(
            "capa broker",
            connection.problem().map(problem -> Map.of("broker", problem)).orElse(Map.of()));
  }

  private Optional<String> stall(ConsumerMonitor monitor) {
    return monitor.stall().or(() -> workers.get().problem(monitor.name));
  }

  private static HealthCheckResponse respond(String name, Map<String, String> faults) {
    HealthCheckResponseBuilder response = HealthCheckResponse.named(name).status(faults.isEmpty());
    faults.forEach(response::withData);
    return response.build();
  }
}
