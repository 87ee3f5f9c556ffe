package capa.service.estimator;

import static capa.runtime.Job.secondsSince;

import capa.Capa;
import capa.design.Design;
import capa.estimation.Estimation;
import capa.estimation.Recording;
import capa.events.Observation;
import capa.events.Observations;
import capa.events.RecordingObservation;
import capa.events.RecordingScenario;
import capa.events.Report;
import capa.events.Timings;
import capa.integration.Integrals;
import capa.quadrature.Plan;
import capa.runtime.Cost;
import capa.runtime.Job;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import java.util.List;

/** Estimates targets from an echo that another system recorded. */
public final class LocationStage {
  private LocationStage() {}

  public static Job job(Observations.Parsed parsed) {
    RecordingObservation recorded = parsed.recorded();
    if (recorded != null) {
      return Job.of(parsed.id(), () -> locate(recorded.scenario(), recorded.recording()))
          .costing(() -> Cost.of(recorded), false);
    }
    Observation observation = parsed.observation();
    if (observation == null) {
      return Job.refused(parsed.rejection(), parsed.malformed());
    }
    return Job.of(parsed.id(), () -> locate(observation))
        .costing(() -> Cost.of(observation), observation.scenario().tracking().isLook());
  }

  public static Report locate(RecordingScenario scenario, Recording given) {
    long start = System.nanoTime();
    Recording recording = scenario.applyTo(given);
    Estimation estimation = Capa.locate(recording, scenario.options());
    return Report.located(
        scenario, recording, estimation, Timings.NONE.withEstimation(secondsSince(start)));
  }

  /**
   * An observation that lists targets but no design is taken to answer its scenario's own design.
   */
  public static Report locate(Observation observation) {
    Scenario scenario = observation.scenario();
    Design design = observation.design();
    Timings timings = Timings.NONE;
    List<Notice> warnings = List.of();
    if (design == null && !scenario.scene().targets().isEmpty()) {
      long start = System.nanoTime();
      Plan plan = Capa.plan(scenario);
      timings = timings.withGeometry(secondsSince(start));
      Integrals integrals = Capa.integrate(scenario, plan);
      timings = timings.withIntegration(secondsSince(start) - timings.total());
      design = Capa.design(scenario, integrals);
      timings = timings.withOptimization(secondsSince(start) - timings.total());
      warnings = plan.warnings();
    }
    long start = System.nanoTime();
    Estimation estimation = Capa.locate(scenario, observation.echo(), design);
    return Report.located(scenario, design, estimation, timings.withEstimation(secondsSince(start)))
        .afterWarnings(warnings);
  }
}
