package capa.service.estimator;

import static capa.runtime.Job.secondsSince;

import capa.Capa;
import capa.Outcome;
import capa.events.DesignEvent;
import capa.events.Report;
import capa.planning.Cost;
import capa.runtime.Job;

/** Gives the bound, simulates the echo and estimates the targets. */
public final class EstimatorStage {
  private EstimatorStage() {}

  public static Job job(DesignEvent event) {
    return Job.of(event.id(), () -> estimate(event))
        .after(event.plan(), event.timings())
        .costing(
            () -> Cost.ofEvaluation(event.scenario(), event.plan()),
            event.scenario().tracking().isLook());
  }

  private static Report estimate(DesignEvent event) {
    long start = System.nanoTime();
    Outcome outcome = Capa.evaluate(event.scenario(), event.plan(), event.design());
    return Report.of(event, outcome, secondsSince(start));
  }
}
