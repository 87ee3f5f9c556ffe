package capa.cli.output;

import capa.estimation.Estimate;
import capa.estimation.Estimation;
import capa.estimation.Spectrum;
import capa.estimation.VelocityEstimate;
import capa.estimation.VelocitySpectrum;
import capa.events.DesignReport;
import capa.events.Names;
import capa.events.Report;
import capa.plots.Chart;
import capa.plots.Figure;
import capa.plots.HeatMap;
import capa.plots.Scale;
import capa.plots.Series;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Plane;
import capa.scene.PlaneMap;
import capa.scene.Point;
import capa.scene.User;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The plots of a report. */
public final class ReportPlots {
  private static final int MAX_ESTIMATES = 16;
  private static final double SHOWN_DECIBELS = 40;

  private ReportPlots() {}

  /** Every plot by name, empty where the report has nothing to draw in it. */
  static Map<String, Optional<Figure>> of(Report report) {
    Optional<Estimation> estimation = Optional.ofNullable(report.estimation());
    Optional<DesignReport> design = Optional.ofNullable(report.design());
    Scenario scenario = report.scenario();
    List<Point> estimates =
        estimation.stream().flatMap(e -> e.targets().stream()).map(Estimate::position).toList();
    return Map.of(
        "spectra",
            estimation
                .map(Estimation::spectra)
                .filter(spectra -> !spectra.isEmpty())
                .map(ReportPlots::spectra),
        "velocity-spectra", estimation.flatMap(found -> velocitySpectra(found.targets())),
        "convergence",
            design
                .filter(d -> d.objectiveHistory().size() > 1)
                .map(d -> convergence(d, scenario != null && scenario.scene().hasSpread())),
        "beam-pattern",
            design
                .map(DesignReport::beamPattern)
                .map(map -> Figure.of(beam("Beam pattern", map, scenario))),
        "streams", design.map(DesignReport::streamPatterns).map(maps -> streams(maps, scenario)),
        "likelihood-map",
            estimation
                .map(Estimation::map)
                .map(
                    map ->
                        Figure.of(
                            decibelMap(
                                "Likelihood",
                                "likelihood over the peak (dB)",
                                map,
                                "estimates",
                                estimates))));
  }

  /**
   * A map of powers in dB below its peak, with the points marked where they project on its plane.
   */
  public static Chart decibelMap(
      String title, String label, PlaneMap map, String pointsName, List<Point> points) {
    return decibelMap(title, label, map, marks(pointsName, points, map.plane()));
  }

  private static Chart decibelMap(String title, String label, PlaneMap map, List<Series> marks) {
    double peak = Arrays.stream(map.values()).flatMapToDouble(Arrays::stream).max().orElse(1);
    double[][] decibels =
        Arrays.stream(map.values())
            .map(row -> Arrays.stream(row).map(value -> 10 * Math.log10(value / peak)).toArray())
            .toArray(double[][]::new);
    Plane plane = map.plane();
    Axis normal = Axis.values()[3 - plane.horizontal().ordinal() - plane.vertical().ordinal()];
    return new Chart(
        title + " at " + Names.of(normal) + " = " + Display.digits(plane.at(), 4) + " m",
        scale(plane.horizontal(), plane.horizontalSpan()),
        scale(plane.vertical(), plane.verticalSpan()),
        marks,
        new HeatMap(Scale.linear(label).between(-SHOWN_DECIBELS, 0), decibels));
  }

  public static Scale scale(Axis axis, Interval span) {
    return Scale.linear(Names.of(axis) + " (m)").between(span.min(), span.max());
  }

  public static double[] samples(Interval span, int count) {
    return IntStream.range(0, count).mapToDouble(i -> span.sample(i, count)).toArray();
  }

  private static List<Series> marks(String name, List<Point> points, Plane plane) {
    return points.isEmpty()
        ? List.of()
        : List.of(
            Series.points(
                name, along(points, plane.horizontal()), along(points, plane.vertical())));
  }

  private static Chart beam(String title, PlaneMap map, @Nullable Scenario scenario) {
    List<Series> marks = new ArrayList<>();
    if (scenario != null) {
      List<Point> users = scenario.scene().users().stream().map(User::position).toList();
      marks.addAll(marks("targets", scenario.scene().positions(), map.plane()));
      marks.addAll(marks("users", users, map.plane()));
    }
    return decibelMap(title, "gain over the peak (dB)", map, marks);
  }

  private static Figure streams(List<PlaneMap> maps, @Nullable Scenario scenario) {
    return new Figure(
        (int) Math.ceil(Math.sqrt(maps.size())),
        IntStream.range(0, maps.size())
            .mapToObj(u -> beam("Stream of user " + (u + 1), maps.get(u), scenario))
            .toList());
  }

  private static double[] along(List<Point> points, Axis axis) {
    return points.stream().mapToDouble(point -> point.along(axis)).toArray();
  }

  private static Figure spectra(List<Spectrum> spectra) {
    List<Chart> charts = new ArrayList<>();
    int targets = spectra.stream().mapToInt(Spectrum::target).max().orElseThrow() + 1;
    for (Spectrum spectrum : spectra.stream().filter(s -> s.target() < MAX_ESTIMATES).toList()) {
      charts.add(
          spectrum(
              estimateName(spectrum.target(), targets) + ", along " + Names.of(spectrum.axis()),
              scale(spectrum.axis(), spectrum.span()),
              spectrum.span(),
              spectrum.values()));
    }
    // A known axis has no spectrum.
    return new Figure((int) spectra.stream().map(Spectrum::axis).distinct().count(), charts);
  }

  private static Optional<Figure> velocitySpectra(List<Estimate> estimates) {
    List<Chart> charts = new ArrayList<>();
    for (int n = 0; n < Math.min(estimates.size(), MAX_ESTIMATES); n++) {
      VelocityEstimate velocity = estimates.get(n).velocity();
      VelocitySpectrum spectrum = velocity == null ? null : velocity.spectrum();
      if (spectrum != null) {
        Interval span = spectrum.span();
        Scale across = Scale.linear("radial velocity (m/s)").between(span.min(), span.max());
        charts.add(spectrum(estimateName(n, estimates.size()), across, span, spectrum.values()));
      }
    }
    return charts.isEmpty()
        ? Optional.empty()
        : Optional.of(new Figure(Math.min(3, charts.size()), charts));
  }

  private static Chart spectrum(String title, Scale across, Interval span, double[] values) {
    return Chart.of(
        title,
        across,
        Scale.linear("share of the echo explained").between(0, 1.04),
        List.of(Series.line("", samples(span, values.length), values)));
  }

  /** The title says how many estimates there are if some are not drawn. */
  private static String estimateName(int index, int count) {
    return "Estimate " + (index + 1) + (count > MAX_ESTIMATES ? " of " + count : "");
  }

  private static Figure convergence(DesignReport design, boolean uncertain) {
    double[] history =
        design.objectiveHistory().stream().mapToDouble(Double::doubleValue).toArray();
    Interval steps = new Interval(0, history.length - 1);
    List<Series> series =
        new ArrayList<>(
            List.of(Series.markedLine("objective", samples(steps, history.length), history)));
    Double lowerBound = design.lowerBound();
    if (lowerBound != null) {
      series.add(
          Series.line(
              "lower bound for " + Display.lowerBoundScope(design),
              samples(steps, 2),
              new double[] {lowerBound, lowerBound}));
    }
    return Figure.of(
        Chart.of(
            "Convergence",
            Scale.linear("iteration").between(0, Math.max(5, steps.max())),
            Scale.log((uncertain ? "mean trace" : "trace") + " of the bound (m²)"),
            series));
  }
}
