package capa.service.integration;

import capa.events.GeometryEvent;
import capa.runtime.Inbox;
import capa.runtime.Stage;
import capa.runtime.Topic;
import capa.runtime.Worker;
import capa.runtime.Workers;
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

  private final Worker worker;

  IntegrationHandler(Workers workers) {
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
  CompletionStage<Void> handle(Message<Inbox.Letter> message) {
    return worker.accept(message);
  }

  @Incoming(CHANNEL + Topic.LONG)
  CompletionStage<Void> handleLong(Message<Inbox.Letter> message) {
    return worker.accept(message);
  }
}
