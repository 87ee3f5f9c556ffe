package capa.events.tracking;

import capa.Capa;
import capa.design.Design;
import capa.events.DesignEvent;
import capa.events.Report;
import capa.events.Timings;
import capa.integration.Integrals;
import capa.quadrature.Plan;
import capa.scenario.Scenario;

/** A loop's look with its plan, from which one call gives the report that the stages would give. */
public record PlannedLook(Scenario look, Plan plan, Timings planning) {
  public static PlannedLook of(Scenario look) {
    long start = System.nanoTime();
    Plan plan = Capa.plan(look);
    return new PlannedLook(look, plan, Timings.NONE.withGeometry(seconds(start)));
  }

  public Report compute() {
    long start = System.nanoTime();
    Integrals integrals = Capa.integrate(look, plan);
    Timings timings = planning.withIntegration(seconds(start));
    start = System.nanoTime();
    Design design = Capa.design(look, integrals);
    timings = timings.withOptimization(seconds(start));
    start = System.nanoTime();
    return Report.of(
        new DesignEvent(look, plan, integrals.kernel(), design, timings),
        Capa.evaluate(look, plan, design),
        seconds(start));
  }

  private static double seconds(long start) {
    return (System.nanoTime() - start) / 1e9;
  }
}
