package capa.service.estimator;

import capa.events.Observations;
import capa.runtime.Stage;
import capa.runtime.StageWorker;
import capa.runtime.StageWorkers;
import capa.runtime.Topic;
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

  private final StageWorker worker;

  LocationHandler(StageWorkers workers) {
    worker =
        workers.start(
            new Stage(
                CHANNEL,
                Topic.OBSERVATIONS,
                Topic.REPORTS,
                payload -> LocationStage.job(Observations.read(payload))));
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
