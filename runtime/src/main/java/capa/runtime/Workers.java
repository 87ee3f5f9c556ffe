package capa.runtime;

import io.micrometer.core.instrument.MeterRegistry;
import io.opentelemetry.api.OpenTelemetry;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Starts a process's workers, and stops them before their channels close. */
@Singleton
public final class Workers {
  private static final Duration RUNAWAY_PATIENCE = Duration.ofSeconds(30);

  private final Settings settings;
  private final Outbox outbox;
  private final MeterRegistry registry;
  private final Worker.Surroundings surroundings;
  private final List<Worker> started = new CopyOnWriteArrayList<>();

  Workers(
      Settings settings,
      Connection connection,
      Outbox outbox,
      MeterRegistry registry,
      OpenTelemetry telemetry,
      @ConfigProperty(name = "quarkus.otel.sdk.disabled") boolean exportOff) {
    this.settings = settings;
    this.outbox = outbox;
    this.registry = registry;
    // A disabled SDK still makes spans, which would become parents that no collector has seen.
    Tracing tracing = new Tracing(exportOff ? OpenTelemetry.noop() : telemetry);
    surroundings =
        new Worker.Surroundings(
            settings.topicPrefix(),
            outbox::write,
            connection::isLaneOpen,
            new TimeLimit(settings.jobTimeLimit()),
            tracing);
  }

  /** A worker with threads of its own, so that one stage's long jobs never hold up another's. */
  public Worker start(Stage stage) {
    int threads = settings.workers().orElse(Runtime.getRuntime().availableProcessors());
    Worker worker =
        new Worker(stage, threads, surroundings, new StageMeters(registry, stage.name()));
    started.add(worker);
    return worker;
  }

  /** What keeps a channel's messages from being answered, if anything does. */
  Optional<String> problem(String channel) {
    if (surroundings.timeLimit().hasRunaway(RUNAWAY_PATIENCE)) {
      return Optional.of("A job that ran past its time has not stopped.");
    }
    return started.stream()
        .filter(worker -> channel.startsWith(worker.name()))
        .flatMap(worker -> worker.fault().stream())
        .map(fault -> "A message was left unanswered: " + fault)
        .findFirst()
        .or(
            () ->
                outbox
                    .blockedFor(settings.stallLimit())
                    .map(topic -> "An answer cannot be written to " + topic + "."));
  }

  void stop(@Observes ShutdownEvent event) throws InterruptedException {
    started.forEach(Worker::drain);
    long deadline = System.nanoTime() + settings.shutdownGrace().toNanos();
    while (!started.stream().allMatch(Worker::isIdle) && System.nanoTime() < deadline) {
      Thread.sleep(10);
    }
    started.forEach(Worker::abandon);
    surroundings.timeLimit().close();
  }
}
