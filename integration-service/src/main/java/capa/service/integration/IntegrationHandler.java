package capa.service.integration;

import capa.events.GeometryEvent;
import capa.runtime.Stage;
import capa.runtime.StageWorker;
import capa.runtime.StageWorkers;
import capa.runtime.Topic;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.eclipse.microprofile.reactive.messaging.Message;

/** Serves {@link IntegrationStage} over Kafka. */
@Startup
@Singleton
final class IntegrationHandler {
  private static final String CHANNEL = "integration";

  private final StageWorker worker;

  IntegrationHandler(StageWorkers workers) {
    worker =
        workers.start(
            Stage.of(
                CHANNEL,
                Topic.GEOMETRY,
                Topic.INTEGRALS,
                GeometryEvent.class,
                IntegrationStage::job));
  }

  @Incoming(CHANNEL)
  CompletionStage<Void> handle(Message<byte[]> message) {
    return worker.accept(message);
  }

  @Incoming(CHANNEL + Topic.LONG)
  CompletionStage<Void> handleLong(Message<byte[]> message) {
    return worker.accept(message);
  }
}
