package capa.service.estimator;

import capa.events.DesignEvent;
import capa.runtime.Stage;
import capa.runtime.StageWorker;
import capa.runtime.StageWorkers;
import capa.runtime.Topic;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.eclipse.microprofile.reactive.messaging.Message;

/** Serves {@link EstimatorStage} over Kafka. */
@Startup
@Singleton
final class EstimatorHandler {
  private static final String CHANNEL = "estimator";

  private final StageWorker worker;

  EstimatorHandler(StageWorkers workers) {
    worker =
        workers.start(
            Stage.of(
                CHANNEL, Topic.DESIGNS, Topic.REPORTS, DesignEvent.class, EstimatorStage::job));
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
