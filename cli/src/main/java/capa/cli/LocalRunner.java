package capa.cli;

import capa.events.DesignEvent;
import capa.events.Event;
import capa.events.GeometryEvent;
import capa.events.IntegralsEvent;
import capa.events.Report;
import capa.events.Submission;
import capa.runtime.DaemonThreads;
import capa.runtime.SharedHeap;
import capa.scenario.Scenario;
import capa.service.estimator.EstimatorStage;
import capa.service.geometry.GeometryStage;
import capa.service.integration.IntegrationStage;
import capa.service.optimizer.OptimizerStage;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Calls the services' own stage functions directly, one scenario a core. */
public final class LocalRunner implements Runner {
  private final int cores = Runtime.getRuntime().availableProcessors();
  private final ExecutorService threads =
      Executors.newFixedThreadPool(cores, new DaemonThreads("local"));

  /** Takes one scenario through the four stages on this thread. */
  public static Report compute(Scenario scenario) {
    try {
      Event event = SharedHeap.run(GeometryStage.job(Submission.of(scenario)));
      if (event instanceof GeometryEvent geometry) {
        event = SharedHeap.run(IntegrationStage.job(geometry));
      }
      if (event instanceof IntegralsEvent integrals) {
        event = SharedHeap.run(OptimizerStage.job(integrals));
      }
      if (event instanceof DesignEvent design) {
        event = SharedHeap.run(EstimatorStage.job(design));
      }
      return (Report) event;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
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
