package capa.cli;

import capa.events.Report;
import capa.events.Submission;
import capa.scenario.Scenario;
import java.util.Iterator;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Turns scenarios into reports: by direct calls, or through Kafka. */
public interface Runner extends AutoCloseable {
  /**
   * Begins one scenario. The answer fails only if the system does; a bad scenario gets a report.
   */
  CompletableFuture<Report> submit(Scenario scenario);

  /** How many unanswered scenarios keep this runner busy. */
  int window();

  @Override
  void close();

  /** The report on one scenario. */
  default Report run(Scenario scenario) {
    return InOrder.await(submit(scenario));
  }

  /**
   * Gives one report for each input, in order and on the calling thread, as soon as each is ready.
   * The inputs are read on another thread, about {@link #window()} ahead of the reports.
   */
  default void run(Iterator<Submission> inputs, Consumer<Report> reports) {
    InOrder.run(this, inputs, reports);
  }
}
