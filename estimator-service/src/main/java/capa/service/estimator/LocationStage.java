package capa.service.estimator;

import static capa.events.messaging.Job.secondsSince;

import capa.Capa;
import capa.estimation.Estimation;
import capa.events.Observation;
import capa.events.Observations;
import capa.events.Report;
import capa.events.Timings;
import capa.events.messaging.Job;

/** Estimates targets from an echo that another system recorded. */
public final class LocationStage {
  private LocationStage() {}

  public static Job job(Observations.Parsed parsed) {
    Observation observation = parsed.observation();
    if (observation == null) {
      return Job.refused(parsed.rejection(), parsed.malformed());
    }
    return Job.of(parsed.id(), () -> locate(observation));
  }

  private static Report locate(Observation observation) {
    long start = System.nanoTime();
    Estimation estimation =
        Capa.locate(observation.scenario(), observation.echo(), observation.design());
    return Report.located(
        observation.scenario(),
        observation.design(),
        estimation,
        Timings.NONE.withEstimation(secondsSince(start)));
  }
}
