package capa.service.console;

import capa.runtime.Connection;
import capa.runtime.Settings;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.common.annotation.Identifier;
import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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
      Connection connection,
      MeterRegistry registry,
      @Identifier("default-kafka-broker") Map<String, Object> kafka) {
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
            new Broker(kafka, shared.topicPrefix()),
            access,
            settings,
            new LiveUpdates(connection::problem));
    mounted.mount(router, Router.router(vertx), new Bodies(uploads), registry);
    Assets.mount(router);
    api = mounted;
  }

  void start(@Observes StartupEvent event) {
    followers().forEach(Follower::start);
  }

  void stop(@Observes ShutdownEvent event) {
    if (api != null) {
      api.close();
      // Each upload is deleted with its request, which leaves only the folder.
      uploads.toFile().delete();
    }
  }

  @Produces
  @Singleton
  @Liveness
  HealthCheck following() {
    return () ->
        HealthCheckResponse.named("capa console")
            .status(followers().stream().allMatch(Follower::isAlive))
            .build();
  }

  @Produces
  @Singleton
  @Readiness
  HealthCheck caughtUp() {
    return () ->
        HealthCheckResponse.named("capa console index")
            .status(followers().stream().allMatch(Follower::isCaughtUp))
            .build();
  }

  private List<Follower> followers() {
    return api == null ? List.of() : api.followers();
  }
}
