package capa.cli.figures;

import capa.Capa;
import capa.Outcome;
import capa.cli.output.ReportPlots;
import capa.design.Design;
import capa.events.sweep.FieldPath;
import capa.plots.Scale;
import capa.quadrature.Plan;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Complex;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The paper's set-up, and the calls that every figure makes on it. */
final class Setup {
  static final Point LEFT = new Point(-5, 0, 5);
  static final Point RIGHT = new Point(5, 0, 5);
  static final Scale TRACE = Scale.log("trace of the bound (m²)");

  /** The paper's two targets, and two more of ours. */
  private static final List<Point> POSITIONS =
      List.of(LEFT, RIGHT, new Point(-2, 1, 7), new Point(2, -1, 7));

  /** A scenario with its design. */
  record Designed(Scenario scenario, Plan plan, Design design) {
    static Designed of(Scenario scenario) {
      Plan plan = Capa.plan(scenario);
      return new Designed(scenario, plan, Capa.design(scenario, Capa.integrate(scenario, plan)));
    }

    Outcome outcome() {
      return Capa.evaluate(scenario, plan, design);
    }
  }

  private Setup() {}

  static Scenario targets(int count) {
    return at(POSITIONS.subList(0, count));
  }

  /** The bound alone, by the paper's algorithm with no quasi-Newton finish. */
  static Scenario at(List<Point> positions) {
    List<Target> targets =
        positions.stream().map(position -> Target.at(position, new Complex(10, 10))).toList();
    Scene scene =
        new Scene(
            28e9,
            Aperture.of(-1, 0, -0.5, 0.5),
            Aperture.of(0, 1, -0.5, 0.5),
            0.1,
            5.6e-3,
            ArrayKind.CONTINUOUS,
            targets);
    return FieldPath.with(
        Scenario.of("figure", scene), "design.finish", "none", "estimation.search", "none");
  }

  /** The trace of the bound at the true positions, or NaN if the bound does not exist. */
  static double trace(Scenario scenario) {
    try {
      return Designed.of(scenario).outcome().bound().trace();
    } catch (RejectedException e) {
      if (e.errors().stream().anyMatch(error -> !error.code().contains("singular"))) {
        throw e;
      }
      return Double.NaN;
    }
  }

  static double[] evenly(double from, double to, int count) {
    return ReportPlots.samples(new Interval(from, to), count);
  }

  static double[] each(double[] values, DoubleUnaryOperator function) {
    return Arrays.stream(values).parallel().map(function).toArray();
  }
}
