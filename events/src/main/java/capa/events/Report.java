package capa.events;

import capa.Outcome;
import capa.design.Design;
import capa.estimation.Estimation;
import capa.quadrature.Plan;
import capa.scenario.GridSize;
import capa.scenario.Notice;
import capa.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a scenario or an observation. The parts after {@code warnings} are absent where
 * they were not computed.
 *
 * @param kernel the name of the integration kernel that ran
 * @param scenario the scenario as it was understood, in SI units
 */
public record Report(
    String id,
    Status status,
    List<Notice> errors,
    List<Notice> warnings,
    @Nullable BoundReport crb,
    @Nullable DesignReport design,
    @Nullable Estimation estimation,
    @Nullable Orders quadrature,
    @Nullable String kernel,
    Timings timings,
    @Nullable Units units,
    @Nullable Scenario scenario)
    implements Event {

  /** How the job ended. */
  public enum Status {
    OK,
    /** The input is at fault. */
    REJECTED,
    /** Something else is. */
    FAILED
  }

  /** The nodes, or a discrete array's elements, on each aperture. */
  public record Orders(GridSize tx, GridSize rx) {}

  /** The units of a report's numbers, for readers who have only the report. */
  public record Units(
      String position,
      String rootBounds,
      String crb,
      String covariance,
      String strength,
      String timings) {
    static final Units SI = new Units("m", "m", "m^2", "m^2", "dB", "s");
  }

  public static Report of(DesignEvent event, Outcome outcome, double estimationSeconds) {
    Plan plan = event.plan();
    return new Report(
        event.id(),
        Status.OK,
        List.of(),
        warnings(plan.warnings(), event.design(), outcome.estimation()),
        BoundReport.of(outcome, event.scenario().scene()),
        DesignReport.of(event.design(), outcome.beamPattern()),
        outcome.estimation(),
        new Orders(plan.tx(), plan.rx()),
        event.kernel(),
        event.timings().withEstimation(estimationSeconds),
        Units.SI,
        event.scenario());
  }

  /** The answer to a recorded echo. It has no bound, since the true positions are unknown. */
  public static Report located(
      Scenario scenario, @Nullable Design design, Estimation estimation, Timings timings) {
    return new Report(
        scenario.id(),
        Status.OK,
        List.of(),
        warnings(List.of(), design, estimation),
        null,
        design == null ? null : DesignReport.of(design, null),
        estimation,
        null,
        null,
        timings,
        Units.SI,
        scenario);
  }

  public static Report rejected(String id, List<Notice> errors) {
    return unanswered(id, Status.REJECTED, errors);
  }

  public static Report failed(String id, Notice error) {
    return unanswered(id, Status.FAILED, List.of(error));
  }

  /** This report with the warnings and timings of the stages before it. */
  public Report after(Plan plan, Timings soFar) {
    return after(plan.warnings(), new Orders(plan.tx(), plan.rx()), soFar);
  }

  /** This report with warnings that came before its own. */
  public Report afterWarnings(List<Notice> earlier) {
    return after(earlier, quadrature, timings);
  }

  private Report after(List<Notice> earlier, @Nullable Orders orders, Timings soFar) {
    return new Report(
        id,
        status,
        errors,
        Stream.concat(earlier.stream(), warnings.stream()).distinct().toList(),
        crb,
        design,
        estimation,
        orders,
        kernel,
        soFar,
        units,
        scenario);
  }

  private static Report unanswered(String id, Status status, List<Notice> errors) {
    return new Report(
        id,
        status,
        List.copyOf(errors),
        List.of(),
        null,
        null,
        null,
        null,
        null,
        Timings.NONE,
        null,
        null);
  }

  private static List<Notice> warnings(
      List<Notice> earlier, @Nullable Design design, @Nullable Estimation estimation) {
    List<Notice> warnings = new ArrayList<>(earlier);
    if (design != null) {
      warnings.addAll(design.warnings());
    }
    if (estimation != null) {
      warnings.addAll(estimation.warnings());
    }
    return List.copyOf(warnings);
  }
}
