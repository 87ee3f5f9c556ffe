package capa.cli;

import capa.runtime.BrokerConnection;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Liveness;

/** A broker that runs in this process comes back only with a restart, so its loss ends liveness. */
@Liveness
@Singleton
final class EmbeddedBrokerHealth implements HealthCheck {
  private final BrokerConnection connection;

  EmbeddedBrokerHealth(BrokerConnection connection) {
    this.connection = connection;
  }

  @Override
  public HealthCheckResponse call() {
    Optional<String> problem = connection.lastingFailure().map(Throwable::getMessage);
    HealthCheckResponseBuilder response =
        HealthCheckResponse.named("capa embedded broker").status(problem.isEmpty());
    problem.ifPresent(cause -> response.withData("broker", cause));
    return response.build();
  }
}
