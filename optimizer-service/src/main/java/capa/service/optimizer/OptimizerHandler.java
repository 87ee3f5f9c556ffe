package capa.service.optimizer;

import capa.events.IntegralsEvent;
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
  CompletionStage<Void> handle(Message<Inbox.Letter> message) {
    return worker.accept(message);
  }

  @Incoming(CHANNEL + Topic.LONG)
  CompletionStage<Void> handleLong(Message<Inbox.Letter> message) {
    return worker.accept(message);
  }
}
