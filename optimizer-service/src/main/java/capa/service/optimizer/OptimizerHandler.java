package capa.service.optimizer;

import capa.events.IntegralsEvent;
import capa.events.messaging.Stage;
import capa.events.messaging.Topic;
import capa.events.messaging.Worker;
import capa.events.messaging.Workers;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.eclipse.microprofile.reactive.messaging.Message;

/** Serves {@link OptimizerStage} over Kafka. */
@Startup
@Singleton
final class OptimizerHandler {
  private static final String CHANNEL = "optimizer";

  private final Worker worker;

  OptimizerHandler(Workers workers) {
    worker =
        workers.start(
            Stage.of(
                CHANNEL,
                Topic.INTEGRALS,
                Topic.DESIGNS,
                IntegralsEvent.class,
                OptimizerStage::job));
  }

  @Incoming(CHANNEL)
  CompletionStage<Void> handle(Message<byte[]> message) {
    return worker.accept(message);
  }
}
