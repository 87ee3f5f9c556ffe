package capa.service.tracker;

import capa.estimation.Estimation;
import capa.events.DesignReport;
import capa.events.Report;
import capa.events.tracking.Looks;
import capa.events.tracking.LoopState;
import capa.events.tracking.TrackCommand;
import capa.events.tracking.TrackEvent;
import capa.scenario.Look;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.tracking.Loop;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How commands and reports change a loop. An empty result means that nothing changes. */
public final class TrackerStage {
  private TrackerStage() {}

  /** Obeys a command for the loop that runs under its id, if one does. */
  public static Optional<LoopState> obey(@Nullable Loop loop, TrackCommand command) {
    if (command instanceof TrackCommand.Start start) {
      return loop != null && loop.look().run().equals(start.run())
          ? Optional.empty()
          : Optional.of(start(loop, start));
    }
    if (command instanceof TrackCommand.Invalid invalid) {
      return Optional.of(
          new LoopState(
              invalid.id(),
              loop,
              TrackEvent.rejected(invalid.id(), invalid.run(), invalid.errors())));
    }
    if (loop != null
        && command instanceof TrackCommand.Stop stop
        && (stop.run() == null || loop.look().run().equals(stop.run()))) {
      return Optional.of(ended(loop, TrackEvent.Status.STOPPED, List.of()));
    }
    if (loop != null
        && command instanceof TrackCommand.Skip skip
        && loop.awaits(skip.look().run(), skip.look().number())) {
      return Optional.of(advance(loop, () -> loop.skipped(skip.look())));
    }
    if (loop != null
        && command instanceof TrackCommand.Skip skip
        && isBeside(loop, Looks.mark(skip.look()))) {
      return Optional.of(advance(loop, loop::searchingAgain));
    }
    return Optional.empty();
  }

  /**
   * Takes a report that bears the loop's id.
   *
   * @param mark its correlation id, which alone tells the look of a report that failed
   */
  public static Optional<LoopState> take(Loop loop, Report report, @Nullable String mark) {
    if (report.status() != Report.Status.OK) {
      if (isBeside(loop, mark)) {
        return Optional.of(advance(loop, loop::searchingAgain));
      }
      return Looks.mark(loop.look()).equals(mark)
          ? Optional.of(lookFailed(loop, report.errors()))
          : Optional.empty();
    }
    Estimation estimation = report.estimation();
    Look look = Looks.of(report).orElse(null);
    if (estimation == null || look == null) {
      return Optional.empty();
    }
    if (isBeside(loop, Looks.mark(look))) {
      return Optional.of(advance(loop, () -> loop.observedConcurrently(look, estimation)));
    }
    DesignReport design = report.design();
    return loop.awaits(look.run(), look.number())
        ? Optional.of(
            advance(
                loop,
                () -> loop.observed(look, estimation, design == null ? null : design.toDesign())))
        : Optional.empty();
  }

  private static boolean isBeside(Loop loop, @Nullable String mark) {
    return loop.concurrentSearch().filter(search -> Looks.mark(search).equals(mark)).isPresent();
  }

  /** Asks for another look in place of the awaited one, or ends a loop that has tried enough. */
  static LoopState lookFailed(Loop loop, List<Notice> errors) {
    return loop.failed()
        .map(next -> advance(loop, () -> next))
        .orElseGet(() -> ended(loop, TrackEvent.Status.FAILED, errors));
  }

  static LoopState failed(Loop loop, Notice error) {
    return ended(loop, TrackEvent.Status.FAILED, List.of(error));
  }

  private static LoopState start(@Nullable Loop running, TrackCommand.Start start) {
    try {
      Loop loop = checked(Loop.start(start.scenario(), start.run(), start.names(), start.time()));
      return new LoopState(
          start.id(),
          start.overlap() ? loop.overlapping() : loop,
          running == null ? null : TrackEvent.end(running, TrackEvent.Status.STOPPED, List.of()));
    } catch (RuntimeException e) {
      return new LoopState(
          start.id(), running, TrackEvent.rejected(start.id(), start.run(), errors(e)));
    }
  }

  /** A fault ends its own loop, and cannot hold up the others on its partition. */
  private static LoopState advance(Loop loop, Supplier<Loop> change) {
    try {
      Loop next = checked(change.get());
      return new LoopState(
          loop.base().id(), next, next.steps() > loop.steps() ? TrackEvent.step(next) : null);
    } catch (RuntimeException e) {
      return ended(loop, TrackEvent.Status.FAILED, errors(e));
    }
  }

  private static LoopState ended(Loop loop, TrackEvent.Status status, List<Notice> errors) {
    return new LoopState(loop.base().id(), null, TrackEvent.end(loop, status, errors));
  }

  /** No state is stored whose look cannot be made, since every later owner would fail on it too. */
  private static Loop checked(Loop loop) {
    Objects.requireNonNull(loop.scenario());
    return loop;
  }

  private static List<Notice> errors(RuntimeException fault) {
    return fault instanceof RejectedException rejected
        ? rejected.errors()
        : List.of(new Notice("internal-error", "", "The filter failed: " + fault));
  }
}
