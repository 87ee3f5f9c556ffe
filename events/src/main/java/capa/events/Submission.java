package capa.events;

import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One input: a scenario, or the reasons why it is none.
 *
 * @param id the given id where one can be seen, and otherwise one made up from the input
 * @param malformed whether the input is not even a JSON or YAML object
 */
public record Submission(
    String id, @Nullable Scenario scenario, List<Notice> errors, boolean malformed) {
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
