package capa.service.tracker;

import static capa.runtime.Job.secondsSince;

import capa.Capa;
import capa.design.Design;
import capa.events.DesignEvent;
import capa.events.Report;
import capa.events.Timings;
import capa.integration.Integrals;
import capa.quadrature.Plan;
import capa.runtime.Cost;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import java.util.Optional;

/**
 * The looks that need no optimising: a moved design, or a search's fixed one. Their four hops
 * through the services would take many times longer than their computing.
 */
final class QuickDesigns {
  /** The tracker's other loops wait meanwhile. {@link Cost} errs high for these looks. */
  private static final double MAX_SECONDS = 0.05;

  private QuickDesigns() {}

  /** The report that the services would give; empty if they must be asked. */
  static Optional<Report> of(Scenario look) {
    DesignOptions options = look.design();
    boolean given = options.isOnlyMoved() || options.method() == DesignOptions.Method.FIXED;
    if (!given || options.isPhaseOnly()) {
      return Optional.empty();
    }
    try {
      long start = System.nanoTime();
      Plan plan = Capa.plan(look);
      return Cost.ofIntegration(look, plan) > MAX_SECONDS
          ? Optional.empty()
          : Optional.of(finished(look, plan, Timings.NONE.withGeometry(secondsSince(start))));
    } catch (RuntimeException e) {
      // The services report the fault, as for any other look.
      return Optional.empty();
    }
  }

  private static Report finished(Scenario look, Plan plan, Timings planned) {
    long start = System.nanoTime();
    Integrals integrals = Capa.integrate(look, plan);
    Timings timings = planned.withIntegration(secondsSince(start));
    start = System.nanoTime();
    Design design = Capa.design(look, integrals);
    timings = timings.withOptimization(secondsSince(start));
    start = System.nanoTime();
    return Report.of(
        new DesignEvent(look, plan, integrals.kernel(), design, timings),
        Capa.evaluate(look, plan, design),
        secondsSince(start));
  }
}
