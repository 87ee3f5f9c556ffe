package capa.cli;

import capa.events.Report;
import capa.events.ScenarioReader;
import capa.events.ScenarioWriter;
import capa.scenario.Scenario;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs scenarios through a private broker and services, started by the first valid scenario. */
final class EmbeddedRunner implements Runner {
  private final Duration maxWait;
  private @Nullable EmbeddedSystem system;
  private @Nullable KafkaRunner runner;
  private boolean closed;

  EmbeddedRunner(Duration maxWait) {
    this.maxWait = maxWait;
  }

  @Override
  public CompletableFuture<Report> submit(Scenario scenario) {
    // A current soon outgrows a message, and nobody else reads this broker.
    if (scenario.design().current() != null
        && ScenarioWriter.write(scenario).length > ScenarioReader.MAX_BYTES) {
      return CompletableFuture.completedFuture(LocalRunner.compute(scenario));
    }
    return started().submit(scenario);
  }

  @Override
  public int window() {
    return KafkaRunner.WINDOW;
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (runner != null) {
      runner.close();
    }
    if (system != null) {
      system.close();
    }
  }

  private synchronized KafkaRunner started() {
    if (closed) {
      throw new CommandFailure("Stopped.");
    }
    if (runner == null) {
      system = EmbeddedSystem.startPrivate();
      runner = new KafkaRunner(system.access(), maxWait);
    }
    return runner;
  }
}
