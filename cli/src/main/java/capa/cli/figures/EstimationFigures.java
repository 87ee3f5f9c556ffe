package capa.cli.figures;

import static capa.events.sweep.FieldPath.with;

import capa.Capa;
import capa.Sampled;
import capa.cli.output.Display;
import capa.estimation.Echo;
import capa.events.Names;
import capa.plots.Chart;
import capa.plots.Figure;
import capa.plots.Scale;
import capa.plots.Series;
import capa.scenario.GridSize;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Scene;
import capa.study.LineSearch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The likelihood of one target, and the error of searching it on a grid. */
final class EstimationFigures {
  private static final List<Axis> AXES = List.of(Axis.X, Axis.Z);
  private static final int TRIALS = 60;

  /** Half the width of the searched window, in metres. It lies inside the main lobe. */
  private static final double WINDOW = 0.04;

  private EstimationFigures() {}

  static Figure spectra() {
    List<Chart> charts = new ArrayList<>();
    for (Axis axis : AXES) {
      for (double area : new double[] {0.1, 0.5, 1}) {
        double side = Math.sqrt(area);
        Scenario optimised =
            with(
                Setup.at(List.of(Setup.RIGHT)),
                "tx",
                Aperture.of(-side, 0, -side / 2, side / 2),
                "rx",
                Aperture.of(0, side, -side / 2, side / 2));
        double[] coordinates = Setup.evenly(4, 6, 401);
        charts.add(
            Chart.of(
                "("
                    + (char) ('a' + charts.size())
                    + ") Apertures of "
                    + Display.digits(area, 2)
                    + " m²",
                Scale.linear(Names.of(axis) + " (m)").between(4, 6),
                Scale.linear("log-likelihood (dB)").between(50, 180),
                List.of(
                    spectrum("optimised", optimised, axis, coordinates),
                    spectrum(
                        "random",
                        with(optimised, "design", Map.of("method", "random")),
                        axis,
                        coordinates))));
      }
    }
    return new Figure(3, charts);
  }

  static Figure stepSize() {
    double[] steps = Setup.each(Setup.evenly(-11, -2, 19), exponent -> Math.pow(10, exponent));
    List<Series> series = new ArrayList<>();
    for (int exponent : new int[] {-3, 2, 7}) {
      Setup.Designed designed =
          Setup.Designed.of(with(Setup.at(List.of(Setup.RIGHT)), "noise", "5.6e" + exponent));
      List<Echo> echoes =
          IntStream.range(0, TRIALS)
              .mapToObj(seed -> echo(designed, seed, new GridSize(32, 32)))
              .toList();
      series.add(
          Series.markedLine(
              "noise 5.6e" + exponent + " V²/m²",
              steps,
              Setup.each(
                  steps, step -> normalisedError(designed.scenario().scene(), echoes, step))));
    }
    return Figure.of(
        Chart.of(
            "", Scale.log("search step (m)"), Scale.log("normalised mean squared error"), series));
  }

  private static Series spectrum(String name, Scenario scenario, Axis axis, double[] coordinates) {
    LineSearch search =
        new LineSearch(
            scenario.scene(), echo(Setup.Designed.of(scenario), 0, null), Setup.RIGHT, axis);
    return Series.line(
        name,
        coordinates,
        Setup.each(coordinates, coordinate -> 10 * Math.log10(search.likelihood(coordinate))));
  }

  /**
   * The normalised mean squared error over both axes. Each grid is shifted at random, so that none
   * favours the truth.
   */
  private static double normalisedError(Scene scene, List<Echo> echoes, double step) {
    SplittableRandom random = new SplittableRandom(0);
    double sum = 0;
    for (Echo echo : echoes) {
      for (Axis axis : AXES) {
        double truth = Setup.RIGHT.along(axis);
        double found =
            new LineSearch(scene, echo, Setup.RIGHT, axis)
                .best(truth - WINDOW + step * random.nextDouble(), truth + WINDOW, step);
        sum += Math.pow(found / truth - 1, 2);
      }
    }
    return sum / (echoes.size() * AXES.size());
  }

  private static Echo echo(Setup.Designed designed, long seed, @Nullable GridSize grid) {
    Sampled field = Capa.echo(designed.scenario().withSeed(seed), designed.design(), grid);
    return new Echo(field.grid(), field.samples());
  }
}
