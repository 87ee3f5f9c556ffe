package capa.service.optimizer;

import capa.events.IntegralsEvent;
import capa.runtime.Stage;
import capa.runtime.StageWorker;
import capa.runtime.StageWorkers;
import capa.runtime.Topic;
import io.micrometer.core.instrument.MeterRegistry;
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

  private final StageWorker worker;

  OptimizerHandler(StageWorkers workers, MeterRegistry registry) {
    DesignMeters meters = new DesignMeters(registry);
    worker =
        workers.start(
            Stage.of(
                CHANNEL,
                Topic.INTEGRALS,
                Topic.DESIGNS,
                IntegralsEvent.class,
                event -> OptimizerStage.job(event, meters::record)));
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
