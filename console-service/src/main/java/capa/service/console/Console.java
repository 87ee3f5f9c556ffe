package capa.service.console;

import capa.runtime.BrokerConnection;
import capa.runtime.Settings;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;
import org.jspecify.annotations.Nullable;

/** Starts and stops the console. In a process that serves no HTTP it does nothing. */
@Singleton
final class Console {
  private final Path uploads =
      Path.of(System.getProperty("java.io.tmpdir"), "capa-uploads-" + UUID.randomUUID());
  private volatile @Nullable Api api;

  void mount(
      @Observes Router router,
      Config config,
      Vertx vertx,
      Settings shared,
      ConsoleSettings settings,
      BrokerConnection connection,
      MeterRegistry registry) {
    if (!config.getOptionalValue("quarkus.http.host-enabled", Boolean.class).orElse(true)) {
      return;
    }
    Access access =
        new Access(
            config.getValue("quarkus.http.host", String.class),
            settings.token().orElse(null),
            settings
                .oidcIssuer()
                .map(issuer -> new OpenIdProvider(issuer, settings.oidcAudience().orElse(null)))
                .orElse(null));
    Api mounted =
        new Api(
            new Broker(connection.clients()),
            access,
            settings,
            shared.stallLimit(),
            new LiveUpdates(connection::problem));
    mounted.mount(router, Router.router(vertx), new HttpBodies(uploads), registry);
    Assets.mount(router);
    api = mounted;
  }

  void start(
      @Observes StartupEvent event,
      BrokerConnection connection,
      Settings shared,
      MeterRegistry registry) {
    followers().forEach(follower -> follower.start(connection.cluster()));
    if (api != null) {
      Gauge.builder("capa.stage.stalled", () -> isStalled(shared) ? 1 : 0)
          .description("1 while this replica cannot get on with the stage's work")
          .tag("stage", "console")
          .register(registry);
    }
  }

  void stop(@Observes @Priority(1) ShutdownEvent event) {
    if (api != null) {
      api.close();
      // Each upload is deleted with its request, which leaves only the folder.
      uploads.toFile().delete();
    }
  }

  @Produces
  @Singleton
  @Liveness
  HealthCheck following(BrokerConnection connection, Settings shared) {
    return () ->
        HealthCheckResponse.named("capa console")
            .status(connection.problem().isPresent() || !isStalled(shared))
            .build();
  }

  @Produces
  @Singleton
  @Readiness
  HealthCheck started() {
    return () ->
        HealthCheckResponse.named("capa console index")
            .status(followers().stream().allMatch(TopicFollower::isStarted))
            .build();
  }

  private boolean isStalled(Settings shared) {
    return followers().stream().anyMatch(follower -> follower.isStalled(shared.stallLimit()));
  }

  private List<TopicFollower> followers() {
    return api == null ? List.of() : api.followers();
  }
}
