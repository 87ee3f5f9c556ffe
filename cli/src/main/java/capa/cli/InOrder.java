package capa.cli;

import capa.events.Report;
import capa.events.Submission;
import capa.runtime.DaemonThreads;
import capa.scenario.Scenario;
import java.util.Iterator;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;

/** Keeps a runner busy while handing its reports on in the order of the inputs. */
final class InOrder {
  private InOrder() {}

  static void run(Runner runner, Iterator<Submission> inputs, Consumer<Report> reports) {
    BlockingQueue<CompletableFuture<Report>> pending = new ArrayBlockingQueue<>(runner.window());
    CompletableFuture<Report> end = new CompletableFuture<>();
    // Input may block, as a pipe does, while reports are ready to be shown.
    Thread feeder =
        new DaemonThreads("input")
            .newThread(
                () -> {
                  try {
                    pending.put(feed(runner, inputs, pending, end));
                  } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                  }
                });
    feeder.start();
    try {
      for (CompletableFuture<Report> next = pending.take();
          !next.equals(end);
          next = pending.take()) {
        reports.accept(await(next));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CommandFailure("Interrupted.");
    } finally {
      feeder.interrupt();
    }
  }

  static Report await(CompletableFuture<Report> answer) {
    try {
      return answer.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  /**
   * Submits every input, and returns the last entry: {@code end}, or the failure that came first.
   */
  private static CompletableFuture<Report> feed(
      Runner runner,
      Iterator<Submission> inputs,
      BlockingQueue<CompletableFuture<Report>> pending,
      CompletableFuture<Report> end)
      throws InterruptedException {
    try {
      while (inputs.hasNext()) {
        Submission input = inputs.next();
        Scenario scenario = input.scenario();
        pending.put(
            scenario == null
                ? CompletableFuture.completedFuture(input.rejection())
                : runner.submit(scenario));
      }
      return end;
    } catch (RuntimeException | Error e) {
      return CompletableFuture.failedFuture(e);
    }
  }
}
