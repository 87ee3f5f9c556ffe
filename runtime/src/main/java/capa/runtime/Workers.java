package capa.runtime;

import io.micrometer.core.instrument.MeterRegistry;
import io.opentelemetry.api.OpenTelemetry;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Starts a process's workers, and stops them before their channels close. */
@Singleton
public final class Workers {
  private static final Duration RUNAWAY_PATIENCE = Duration.ofSeconds(30);

  private final Settings settings;
  private final Connection connection;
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
    this.connection = connection;
    this.registry = registry;
    // A disabled SDK still makes spans, which would become parents that no collector has seen.
    Tracing tracing = new Tracing(exportOff ? OpenTelemetry.noop() : telemetry);
    surroundings =
        new Worker.Surroundings(
            settings.topicPrefix(), outbox::write, new TimeLimit(settings.jobTimeLimit()), tracing);
  }

  /** A worker with threads of its own, so that one stage's long jobs never hold up another's. */
  public Worker start(Stage stage) {
    int threads = settings.workers().orElse(Runtime.getRuntime().availableProcessors());
    Worker worker =
        new Worker(stage, threads, surroundings, new StageMeters(registry, stage.name()));
    started.add(worker);
    connection.watchLag(stage.name(), stage.input());
    return worker;
  }

  /** What only a restart can mend, by the part that it concerns. */
  Map<String, String> faults() {
    Map<String, String> faults = new TreeMap<>();
    started.forEach(
        worker -> worker.fault().ifPresent(fault -> faults.put(worker.name(), fault.toString())));
    if (surroundings.timeLimit().hasRunaway(RUNAWAY_PATIENCE)) {
      faults.put("time-limit", "A job that was answered as failed has not stopped.");
    }
    return faults;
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
