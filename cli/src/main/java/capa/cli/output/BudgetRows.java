package capa.cli.output;

import capa.events.BoundReport;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The rows of a report's table that say what the elements' errors cost. */
final class BudgetRows {
  private BudgetRows() {}

  /** The rows that follow the hybrid bound; none if the elements are perfect. */
  static List<List<String>> of(BoundReport crb) {
    Double ideal = crb.ideal();
    Double uncorrected = crb.uncorrected();
    Map<String, Double> budget = crb.budget();
    if (ideal == null || uncorrected == null || budget == null) {
      return List.of();
    }
    return List.of(
        List.of("ideal", trace(ideal) + ", with perfect elements"),
        List.of("uncorrected", trace(uncorrected) + ", without calibration"),
        List.of("budget", shares(budget, uncorrected)));
  }

  static String trace(double trace) {
    return "trace "
        + Display.digits(trace, 6)
        + " m², root "
        + Display.measure(Math.sqrt(trace), "m");
  }

  private static String shares(Map<String, Double> budget, double uncorrected) {
    return budget.entrySet().stream()
            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
            .map(
                share ->
                    Display.text(share.getKey())
                        + " "
                        + Display.digits(Math.rint(1000 * share.getValue() / uncorrected) / 10, 3)
                        + " %")
            .collect(Collectors.joining(", "))
        + " of uncorrected";
  }
}
