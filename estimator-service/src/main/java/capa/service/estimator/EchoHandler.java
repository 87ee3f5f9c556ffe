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

/** Serves {@link LocationStage} for the echoes of tracking loops, in a lane of their own. */
@Startup
@Singleton
final class EchoHandler {
  private static final String CHANNEL = "echo";

  private final StageWorker worker;

  EchoHandler(StageWorkers workers) {
    worker =
        workers.start(
            new Stage(
                CHANNEL,
                Topic.TRACK_ECHOES,
                Topic.REPORTS,
                payload -> LocationStage.job(Observations.read(payload))));
  }

  @Incoming(CHANNEL)
  CompletionStage<Void> handle(Message<byte[]> message) {
    return worker.accept(message);
  }
}
