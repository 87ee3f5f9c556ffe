package capa.session;

import capa.events.DesignReport;
import capa.events.Observation;
import capa.events.Observations;
import capa.events.Report;
import capa.events.tracking.Looks;
import capa.events.tracking.LoopState;
import capa.events.tracking.TrackCommand;
import capa.events.tracking.TrackEvent;
import capa.scenario.Scenario;
import capa.service.estimator.LocationStage;
import capa.service.tracker.TrackerStage;
import capa.study.Simulator;
import capa.testbed.SimulatedEchoes;
import capa.testbed.SimulatedRun;
import capa.testbed.TrackingFailure;
import capa.tracking.Loop;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** A whole loop on one thread, through the services' own stage functions and with no broker. */
public final class LocalLoop {
  private LocalLoop() {}

  /**
   * The {@code designer} answers each look's scenario with a report that holds the design to send.
   */
  public static void run(
      Simulator world, Function<Scenario, Report> designer, SimulatedRun.Listener listener) {
    TrackCommand start =
        new TrackCommand.Start(world.scenario(), "local", world.namesOfGuesses(), world.start());
    LoopState state = TrackerStage.obey(null, start).orElseThrow();
    while (true) {
      TrackEvent event = state.event();
      if (event != null && event.status() != TrackEvent.Status.RUNNING) {
        throw TrackingFailure.of(event);
      }
      if (event != null) {
        listener.step(event);
      }
      Loop loop = Objects.requireNonNull(state.loop());
      if (loop.steps() == world.truth().frames().size()) {
        return;
      }
      Report report = look(loop.scenario(), world, designer);
      listener.report(report);
      state = TrackerStage.take(loop, report, Looks.mark(loop.look())).orElseThrow();
    }
  }

  private static Report look(
      Scenario scenario, Simulator world, Function<Scenario, Report> designer) {
    Report designed = designer.apply(scenario);
    DesignReport sent = designed.design();
    if (sent == null) {
      return designed;
    }
    Observation observation = SimulatedEchoes.answer(scenario, sent, world).orElseThrow();
    return (Report)
        LocationStage.job(new Observations.Parsed(scenario.id(), observation, List.of(), false))
            .run();
  }
}
