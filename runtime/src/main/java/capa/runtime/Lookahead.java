package capa.runtime;

import capa.events.Report;
import capa.events.Submission;
import capa.scenario.Scenario;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/** Keeps several scenarios under way, and hands on their reports in order, all on one thread. */
public final class Lookahead {
  /** Begins to compute a scenario somewhere else. */
  public interface Starter {
    Begun begin(Scenario scenario) throws InterruptedException;
  }

  /** A report that is on its way. */
  public interface Begun {
    Report await() throws InterruptedException;
  }

  private Lookahead() {}

  /** Passes on the report of each input with its index, with at most {@code window} under way. */
  public static void run(
      int count,
      IntFunction<Submission> inputs,
      int window,
      Starter starter,
      ObjIntConsumer<Report> reports)
      throws InterruptedException {
    Queue<Begun> open = new ArrayDeque<>();
    for (int done = 0; done < count; done++) {
      while (open.size() < Math.min(window, count - done)) {
        Submission input = inputs.apply(done + open.size());
        Scenario scenario = input.scenario();
        open.add(scenario == null ? input::rejection : starter.begin(scenario));
      }
      reports.accept(open.remove().await(), done);
    }
  }
}
