package capa.service.optimizer;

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

/** Serves {@link LookStage} over Kafka. */
@Startup
@Singleton
final class LookHandler {
  private static final String CHANNEL = "look";

  private final StageWorker worker;

  LookHandler(StageWorkers workers) {
    worker =
        workers.start(
            new Stage(
                CHANNEL,
                Topic.TRACK_LOOKS,
                Topic.REPORTS,
                payload -> LookStage.job(ScenarioReader.read(payload))));
  }

  @Incoming(CHANNEL)
  CompletionStage<Void> handle(Message<byte[]> message) {
    return worker.accept(message);
  }
}
