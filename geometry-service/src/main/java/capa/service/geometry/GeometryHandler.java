package capa.service.geometry;

import capa.events.ScenarioReader;
import capa.runtime.Stage;
import capa.runtime.StageWorker;
import capa.runtime.StageWorkers;
import capa.runtime.Topic;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.eclipse.microprofile.reactive.messaging.Message;

/** Serves {@link GeometryStage} over Kafka. */
@Startup
@Singleton
final class GeometryHandler {
  private static final String CHANNEL = "geometry";

  private final StageWorker worker;

  GeometryHandler(StageWorkers workers) {
    worker =
        workers.start(
            new Stage(
                CHANNEL,
                Topic.SCENARIOS,
                Topic.GEOMETRY,
                payload -> GeometryStage.job(ScenarioReader.read(payload))));
  }

  @Incoming(CHANNEL)
  CompletionStage<Void> handle(Message<byte[]> message) {
    return worker.accept(message);
  }
}
