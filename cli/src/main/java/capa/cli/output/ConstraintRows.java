package capa.cli.output;

import capa.design.Service;
import capa.events.DesignReport;
import capa.events.Report;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import capa.scene.User;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What a report's table says of phase shifters, of a given current and of users. */
final class ConstraintRows {
  private ConstraintRows() {}

  /**
   * The words about the phase shifters that follow the design's method. They are empty for a free
   * amplitude.
   */
  static String hardware(DesignReport design) {
    Integer bits = design.phaseBits();
    if (bits != null) {
      return ", " + bits + "-bit phases";
    }
    return design.amplitude() == DesignOptions.Amplitude.CONSTANT ? ", constant amplitude" : "";
  }

  static void addLoss(DesignReport design, List<List<String>> facts) {
    Double reference = design.referenceTrace();
    if (reference == null) {
      return;
    }
    String other =
        design.method() == DesignOptions.Method.GIVEN
            ? "capa's own design"
            : design.amplitude() == null ? "the design with no users" : "a free amplitude";
    double loss = design.trace() / reference;
    facts.add(
        List.of(
            "loss",
            Display.decibels(loss, "dB")
                + ": the trace is "
                + Display.digits(loss, 4)
                + " times the "
                + Display.digits(reference, 6)
                + " m² of "
                + other));
  }

  /** The table of users after a blank line, or nothing if there are no users. */
  static String users(Report report) {
    List<Service> served = report.users();
    Scenario scenario = report.scenario();
    if (served == null || scenario == null) {
      return "";
    }
    List<User> users = scenario.scene().users();
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("user", "position (m)", "least SINR", "SINR", "rate"));
    for (int u = 0; u < Math.min(users.size(), served.size()); u++) {
      rows.add(
          List.of(
              Integer.toString(u + 1),
              TargetTables.given(users.get(u).position()),
              decibels(users.get(u).sinr()),
              decibels(served.get(u).sinr()),
              Display.digits(served.get(u).rate(), 4) + " bit/s/Hz"));
    }
    return "\n" + Display.columns(rows);
  }

  private static String decibels(double value) {
    // Adding 0 turns a rounded −0 into 0.
    return String.format(Locale.ROOT, "%.2f dB", Math.rint(100 * value) / 100 + 0.0);
  }
}
