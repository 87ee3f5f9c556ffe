package capa.service.optimizer;

import capa.events.Report;
import capa.events.Submission;
import capa.events.tracking.PlannedLook;
import capa.planning.Cost;
import capa.runtime.Job;
import capa.scenario.RejectedException;

/** Designs a tracking loop's look in one step, so that it waits in no other stage's queue. */
public final class LookStage {
  private LookStage() {}

  public static Job job(Submission submission) {
    if (submission.scenario() == null) {
      return Job.refused(submission.rejection(), submission.malformed());
    }
    PlannedLook look;
    try {
      look = PlannedLook.of(submission.orThrow());
    } catch (RejectedException e) {
      return Job.refused(Report.rejected(submission.id(), e.errors()), false);
    }
    return Job.of(submission.id(), look::compute)
        .costing(() -> Cost.ofPipeline(look.look(), look.plan()), true);
  }
}
