package capa.service.estimator;

import capa.events.Observations;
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

/** Serves {@link LocationStage} over Kafka. */
@Startup
@Singleton
final class LocationHandler {
  private static final String CHANNEL = "location";

  private final Worker worker;

  LocationHandler(Workers workers) {
    worker =
        workers.start(
            new Stage(
                CHANNEL,
                Topic.OBSERVATIONS,
                Topic.REPORTS,
                payload -> LocationStage.job(Observations.read(payload))));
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
