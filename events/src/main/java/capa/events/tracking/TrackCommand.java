package capa.events.tracking;

import capa.scenario.Look;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What other systems tell the tracker. */
public sealed interface TrackCommand {
  /** The loop that it concerns. */
  String id();

  /**
   * Starts a loop under its scenario's id, in place of any other run that has this id.
   *
   * @param names ids for the first guesses
   * @param time when the first look is planned
   * @param overlap whether the hardware can take a look while a search is being estimated
   */
  record Start(Scenario scenario, String run, List<String> names, double time, boolean overlap)
      implements TrackCommand {
    /** A start for hardware that has only one look under way at a time. */
    public Start(Scenario scenario, String run, List<String> names, double time) {
      this(scenario, run, names, time, false);
    }

    @Override
    public String id() {
      return scenario.id();
    }
  }

  /** Ends a loop; with a run, only that one. */
  record Stop(String id, @Nullable String run) implements TrackCommand {}

  /** Says that a look was not taken. */
  record Skip(String id, Look look) implements TrackCommand {}

  /** A command that cannot be obeyed, and why. */
  record Invalid(String id, String run, List<Notice> errors) implements TrackCommand {}
}
