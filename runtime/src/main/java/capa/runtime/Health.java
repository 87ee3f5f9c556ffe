package capa.runtime;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Map;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/** Live while every consumer gets on with its work; ready while the broker answers. */
@Singleton
final class Health {
  /** While the broker is away nothing moves, and a restart would not help. */
  @Produces
  @Singleton
  @Liveness
  HealthCheck consumers(Connection connection) {
    return () ->
        respond(
            "capa consumers", connection.problem().isPresent() ? Map.of() : connection.stalls());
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

  private static HealthCheckResponse respond(String name, Map<String, String> faults) {
    HealthCheckResponseBuilder response = HealthCheckResponse.named(name).status(faults.isEmpty());
    faults.forEach(response::withData);
    return response.build();
  }
}
