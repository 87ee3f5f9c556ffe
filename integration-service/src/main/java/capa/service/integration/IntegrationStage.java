package capa.service.integration;

import static capa.runtime.Job.secondsSince;

import capa.Capa;
import capa.events.GeometryEvent;
import capa.events.IntegralsEvent;
import capa.integration.Integrals;
import capa.planning.Cost;
import capa.runtime.Job;

/** Computes the factors of the B-matrices. */
public final class IntegrationStage {
  private IntegrationStage() {}

  public static Job job(GeometryEvent event) {
    return Job.of(event.id(), () -> integrate(event))
        .after(event.plan(), event.timings())
        .costing(
            () -> Cost.ofIntegration(event.scenario(), event.plan()),
            event.scenario().tracking().isLook());
  }

  private static IntegralsEvent integrate(GeometryEvent event) {
    long start = System.nanoTime();
    Integrals integrals = Capa.integrate(event.scenario(), event.plan());
    return new IntegralsEvent(
        event.scenario(),
        event.plan(),
        integrals,
        event.timings().withIntegration(secondsSince(start)));
  }
}
