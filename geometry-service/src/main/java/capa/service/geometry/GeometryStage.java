package capa.service.geometry;

import static capa.runtime.Job.secondsSince;

import capa.Capa;
import capa.events.GeometryEvent;
import capa.events.Submission;
import capa.events.Timings;
import capa.quadrature.Plan;
import capa.runtime.Job;
import capa.scenario.Scenario;

/** Checks a scenario and plans its quadrature. */
public final class GeometryStage {
  private GeometryStage() {}

  public static Job job(Submission submission) {
    if (submission.scenario() == null) {
      return Job.refused(submission.rejection(), submission.malformed());
    }
    return Job.of(submission.id(), () -> plan(submission.orThrow()));
  }

  private static GeometryEvent plan(Scenario scenario) {
    long start = System.nanoTime();
    Plan plan = Capa.plan(scenario);
    return new GeometryEvent(scenario, plan, Timings.NONE.withGeometry(secondsSince(start)));
  }
}
