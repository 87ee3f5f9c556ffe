package capa.service.estimator;

import static capa.runtime.Job.secondsSince;

import capa.Capa;
import capa.design.Design;
import capa.estimation.Estimation;
import capa.estimation.Recording;
import capa.events.Event;
import capa.events.Observation;
import capa.events.Observations;
import capa.events.ObservedFile;
import capa.events.RecordingObservation;
import capa.events.RecordingScenario;
import capa.events.Report;
import capa.events.Timings;
import capa.files.Converter;
import capa.integration.Integrals;
import capa.parallel.Progress;
import capa.planning.Cost;
import capa.quadrature.Plan;
import capa.runtime.DaemonThreads;
import capa.runtime.Job;
import capa.runtime.SharedHeap;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.ObjIntConsumer;

/** Estimates targets from an echo that another system recorded. */
public final class LocationStage {
  private LocationStage() {}

  public static Job job(Observations.Parsed parsed) {
    return job(parsed, Progress.NONE);
  }

  /** The search of a recording tells how far it has come. */
  public static Job job(Observations.Parsed parsed, Progress progress) {
    RecordingObservation recorded = parsed.recorded();
    if (recorded != null) {
      return Job.of(parsed.id(), () -> locate(recorded, progress))
          .costing(
              () -> Cost.ofLocation(recorded.recording(), recorded.scenario().options()), false);
    }
    Observation observation = parsed.observation();
    if (observation == null) {
      return Job.refused(parsed.rejection(), parsed.malformed());
    }
    return Job.of(parsed.id(), () -> locate(observation))
        .costing(
            () ->
                Cost.ofLocation(
                    observation.scenario(), observation.echo(), observation.design() != null),
            observation.scenario().tracking().isLook());
  }

  /**
   * Locates every frame of a file, several at a time, and hands on each report with its frame's
   * number, in order and on the calling thread. Only a few frames are in memory at once.
   *
   * @param progress that of the search, which is told only if there is one frame
   */
  public static void locate(ObservedFile file, Progress progress, ObjIntConsumer<Report> reports)
      throws InterruptedException {
    int count = file.frameCount();
    if (count == 1) {
      reports.accept(file.annotate((Report) SharedHeap.run(job(file.parsed(), progress))), 0);
      return;
    }
    int cores = Runtime.getRuntime().availableProcessors();
    ExecutorService threads = new DaemonThreads("frame").newPool();
    try {
      Queue<Future<Event>> open = new ArrayDeque<>();
      for (int done = 0; done < count; done++) {
        while (open.size() < Math.min(2 * cores, count - done)) {
          int frame = done + open.size();
          open.add(threads.submit(() -> SharedHeap.run(job(file.frame(frame)))));
        }
        reports.accept(file.annotate((Report) open.remove().get()), done);
      }
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    } finally {
      threads.shutdownNow();
    }
  }

  private static Report locate(RecordingObservation observed, Progress progress) {
    RecordingScenario scenario = observed.scenario();
    long start = System.nanoTime();
    Recording recording = scenario.applyTo(observed.recording());
    Estimation estimation = Capa.locate(recording, scenario.options(), progress);
    return Report.located(observed, estimation, Timings.NONE.withEstimation(secondsSince(start)))
        .afterWarnings(Converter.clipping(recording))
        .afterWarnings(observed.warnings());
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
