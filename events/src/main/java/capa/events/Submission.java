package capa.events;

import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One input: a scenario, or the reasons why it is not a valid one.
 *
 * @param id the given id if one can be found, and otherwise a hash of the input
 * @param malformed whether the input is not even a JSON or YAML object
 * @param source the object as it was written, with its units, if it was read from one
 */
public record Submission(
    String id,
    @Nullable Scenario scenario,
    List<Notice> errors,
    boolean malformed,
    @Nullable Object source) {
  public Submission(
      String id, @Nullable Scenario scenario, List<Notice> errors, boolean malformed) {
    this(id, scenario, errors, malformed, null);
  }

  public static Submission of(Scenario scenario) {
    return new Submission(scenario.id(), scenario, List.of(), false);
  }

  public Report rejection() {
    return Report.rejected(id, errors);
  }

  /** The scenario, or a {@link RejectedException}. */
  public Scenario orThrow() {
    if (scenario == null) {
      throw new RejectedException(errors);
    }
    return scenario;
  }
}
