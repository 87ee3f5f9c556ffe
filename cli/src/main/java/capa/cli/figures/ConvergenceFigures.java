package capa.cli.figures;

import static capa.events.sweep.FieldPath.with;

import capa.Capa;
import capa.design.Design;
import capa.events.TreeWriter;
import capa.integration.Integrals;
import capa.matrix.ComplexMatrix;
import capa.plots.Chart;
import capa.plots.Figure;
import capa.plots.Scale;
import capa.plots.Series;
import capa.scenario.DesignOptions;
import capa.scenario.GridSize;
import capa.scenario.Scenario;
import capa.scene.Complex;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** How the optimiser and the quadrature converge. */
final class ConvergenceFigures {
  private static final int STARTS = 100;
  private static final int ITERATIONS = 200;

  private ConvergenceFigures() {}

  /** The mean trace over random starts, for each search direction. */
  static Figure optimiser() {
    Scenario scenario = Setup.targets(2);
    Integrals integrals = Capa.integrate(scenario, Capa.plan(scenario));
    Design relaxed = Capa.design(with(scenario, "design.method", "sdr"), integrals);
    double lowerBound = Objects.requireNonNull(relaxed.lowerBound());
    double[] steps = Setup.evenly(0, ITERATIONS, ITERATIONS + 1);
    List<Series> traces = new ArrayList<>();
    for (DesignOptions.Direction direction : DesignOptions.Direction.values()) {
      List<List<Double>> runs =
          IntStream.range(0, STARTS)
              .mapToObj(
                  seed ->
                      Capa.design(
                              with(
                                  scenario,
                                  "seed",
                                  seed,
                                  "design.starts",
                                  1,
                                  "design.direction",
                                  direction),
                              integrals)
                          .history())
              .toList();
      String name =
          switch (direction) {
            case FLETCHER_REEVES -> "Fletcher-Reeves";
            case POLAK_RIBIERE -> "Polak-Ribière";
            case PLAIN -> "plain gradient";
          };
      traces.add(
          Series.line(
              name,
              steps,
              Setup.each(
                  steps,
                  step ->
                      runs.stream()
                          .mapToDouble(run -> run.get(Math.min((int) step, run.size() - 1)))
                          .average()
                          .orElseThrow())));
    }
    traces.add(Series.line("SDR, randomised", steps, Setup.each(steps, step -> relaxed.trace())));
    List<Series> excess =
        traces.stream()
            .map(
                s ->
                    new Series(
                        s.name(),
                        s.kind(),
                        steps,
                        Setup.each(s.y(), trace -> trace / lowerBound - 1),
                        s.low(),
                        s.high()))
            .toList();
    Scale iteration = Scale.linear("iteration");
    return new Figure(
        2,
        List.of(
            Chart.of(
                "(a) Mean of 100 random starts", iteration.between(0, 10), Setup.TRACE, traces),
            Chart.of(
                "(b) Distance to the relaxation's optimum",
                iteration,
                Scale.log("trace / optimum − 1"),
                excess)));
  }

  /** The bound and the power of fixed weights, against the Gauss-Legendre order. */
  static Figure quadrature() {
    List<Complex> weights = List.of(new Complex(0.8, -0.3), new Complex(-0.4, 1.1));
    Scenario scenario =
        with(Setup.targets(2), "design", TreeWriter.object("method", "fixed", "weights", weights));
    Scenario exact = with(scenario, "quadrature", new GridSize(500, 500));
    double[] orders = Setup.evenly(20, 300, 57);
    DoubleFunction<Scenario> atOrder =
        order -> with(scenario, "quadrature", new GridSize((int) order, (int) order));
    double[] traces = Setup.each(orders, order -> Setup.trace(atOrder.apply(order)));
    double[] powers = Setup.each(orders, order -> power(atOrder.apply(order), weights));
    double trace = Setup.trace(exact);
    double power = power(exact, weights);
    Scale order = Scale.linear("nodes along each axis");
    return new Figure(
        3,
        List.of(
            Chart.of("(a) Bound", order, Setup.TRACE, List.of(Series.line("", orders, traces))),
            Chart.of(
                "(b) Power before scaling",
                order,
                Scale.linear("power (A²)"),
                List.of(Series.line("", orders, powers))),
            Chart.of(
                "(c) Error against 500 nodes",
                order,
                Scale.log("relative error"),
                List.of(
                    Series.line(
                        "bound", orders, Setup.each(traces, value -> Math.abs(value / trace - 1))),
                    Series.line(
                        "power",
                        orders,
                        Setup.each(powers, value -> Math.abs(value / power - 1)))))));
  }

  private static double power(Scenario scenario, List<Complex> weights) {
    ComplexMatrix column = ComplexMatrix.ofRows(weights.size(), weights);
    return column
        .adjoint()
        .times(Capa.integrate(scenario, Capa.plan(scenario)).basisGram())
        .times(column)
        .get(0, 0)
        .re();
  }
}
