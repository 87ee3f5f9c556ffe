package capa.runtime;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.apache.kafka.common.errors.AuthenticationException;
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
  @Produces
  @Singleton
  @Liveness
  HealthCheck consumers(BrokerConnection connection) {
    return () -> {
      HealthCheckResponseBuilder response = HealthCheckResponse.named("capa consumers").up();
      // A restart does not help while the broker is away, but it does bring new credentials.
      if (connection.problem().isEmpty()) {
        for (ConsumerMonitor monitor : connection.monitors()) {
          monitor.stall().ifPresent(cause -> response.down().withData(monitor.name, cause));
        }
      }
      connection
          .lastingFailure()
          .filter(failure -> failure.is(AuthenticationException.class))
          .ifPresent(failure -> response.down().withData("broker", failure.getMessage()));
      return response.build();
    };
  }

  @Produces
  @Singleton
  @Readiness
  HealthCheck broker(BrokerConnection connection) {
    return () -> {
      HealthCheckResponseBuilder response = HealthCheckResponse.named("capa broker").up();
      connection.problem().ifPresent(problem -> response.down().withData("broker", problem));
      return response.build();
    };
  }
}
