package capa.cli;

import capa.events.Report;
import capa.runtime.DaemonThreads;
import capa.scenario.Scenario;
import capa.session.LocalStages;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;

/** Calls the services' own stage functions directly, one scenario a core. */
public final class LocalRunner implements Runner {
  private final int cores = Runtime.getRuntime().availableProcessors();
  private final ExecutorService threads = new DaemonThreads("local").newPool();

  /** Takes one scenario through the four stages on this thread. */
  public static Report compute(Scenario scenario) {
    try {
      return LocalStages.compute(scenario);
    } catch (CancellationException e) {
      throw new CommandFailure("Interrupted.");
    }
  }

  @Override
  public CompletableFuture<Report> submit(Scenario scenario) {
    return CompletableFuture.supplyAsync(() -> compute(scenario), threads);
  }

  @Override
  public int window() {
    return 4 * cores;
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
