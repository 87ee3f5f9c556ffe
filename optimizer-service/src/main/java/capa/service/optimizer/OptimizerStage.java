package capa.service.optimizer;

import static capa.runtime.Job.secondsSince;

import capa.Capa;
import capa.design.Design;
import capa.events.DesignEvent;
import capa.events.IntegralsEvent;
import capa.planning.Cost;
import capa.runtime.Job;
import java.util.function.Consumer;

/** Designs the transmit current. */
public final class OptimizerStage {
  private OptimizerStage() {}

  public static Job job(IntegralsEvent event) {
    return job(event, design -> {});
  }

  /** The same, which also shows the design to an observer. */
  static Job job(IntegralsEvent event, Consumer<Design> observer) {
    return Job.of(event.id(), () -> design(event, observer))
        .after(event.plan(), event.timings())
        .costing(
            () -> Cost.ofDesign(event.scenario(), event.plan()),
            event.scenario().tracking().isLook());
  }

  private static DesignEvent design(IntegralsEvent event, Consumer<Design> observer) {
    long start = System.nanoTime();
    Design design = Capa.design(event.scenario(), event.integrals());
    observer.accept(design);
    return new DesignEvent(
        event.scenario(),
        event.plan(),
        event.integrals().kernel(),
        design,
        event.timings().withOptimization(secondsSince(start)));
  }
}
