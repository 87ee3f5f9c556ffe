package capa.service.optimizer;

import static capa.runtime.Job.secondsSince;

import capa.Capa;
import capa.design.Design;
import capa.events.DesignEvent;
import capa.events.IntegralsEvent;
import capa.planning.Cost;
import capa.runtime.Job;

/** Designs the transmit current. */
public final class OptimizerStage {
  private OptimizerStage() {}

  public static Job job(IntegralsEvent event) {
    return Job.of(event.id(), () -> design(event))
        .after(event.plan(), event.timings())
        .costing(
            () -> Cost.ofDesign(event.scenario(), event.plan()),
            event.scenario().tracking().isLook());
  }

  private static DesignEvent design(IntegralsEvent event) {
    long start = System.nanoTime();
    Design design = Capa.design(event.scenario(), event.integrals());
    return new DesignEvent(
        event.scenario(),
        event.plan(),
        event.integrals().kernel(),
        design,
        event.timings().withOptimization(secondsSince(start)));
  }
}
