package capa.cli.track;

import capa.cli.output.FigureFiles;
import capa.events.TreeWriter;
import capa.events.tracking.TrackEvent;
import capa.files.CsvLine;
import capa.files.WholeFile;
import capa.plots.Chart;
import capa.plots.Figure;
import capa.plots.Scale;
import capa.plots.Series;
import capa.scene.Axis;
import capa.study.Simulator;
import capa.study.TrackingScore;
import capa.study.Truth;
import capa.tracking.FieldOfView;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Collects a run's steps, and saves them as a table and as plots. */
final class TrackPlots {
  /** More targets than this would make a picture that nobody can read; the table has them all. */
  private static final int MAX_DRAWN = 6;

  private static final double ERROR_BAR = 3;
  private static final double MILLIMETRES = 1000;
  private static final Scale TIME = Scale.linear("time (s)");

  /** The two halves of a track's state, in its order. */
  private enum StatePart {
    POSITION,
    VELOCITY;

    double value(TrackEvent.Followed track, Axis axis) {
      return (this == POSITION ? track.position() : track.velocity()).along(axis);
    }

    double deviation(TrackEvent.Followed track, Axis axis) {
      int row = (this == POSITION ? 0 : 3) + axis.ordinal();
      return Math.sqrt(Math.max(0, track.covariance()[row][row]));
    }
  }

  private final Path folder;
  private final Truth truth;
  private final List<Axis> moving;
  private final List<TrackEvent> steps = new ArrayList<>();
  private final List<Map<String, TrackEvent.Followed>> matches = new ArrayList<>();

  TrackPlots(Path folder, Simulator world) {
    FigureFiles.prepare(folder);
    this.folder = folder;
    truth = world.truth();
    List<Axis> known = FieldOfView.of(world.scenario()).known();
    moving = Stream.of(Axis.values()).filter(axis -> !known.contains(axis)).toList();
  }

  /** Steps come in order, from the first. */
  void add(TrackEvent step) {
    matches.add(TrackingScore.match(truth.frames().get(steps.size()), step.targets()));
    steps.add(step);
  }

  void save() throws IOException {
    if (steps.isEmpty()) {
      return;
    }
    WholeFile.write(folder.resolve("tracks.csv"), table().getBytes(StandardCharsets.UTF_8));
    List<String> names = truth.names().stream().limit(MAX_DRAWN).toList();
    if (names.isEmpty()) {
      return;
    }
    FigureFiles.write(
        folder.resolve("paths"),
        moving.size() == 3
            ? new Figure(
                2,
                List.of(
                    paths(names, "From above", Axis.X, Axis.Z),
                    paths(names, "Along z", Axis.X, Axis.Y)))
            : Figure.of(
                paths(
                    names,
                    "",
                    moving.size() == 2 ? moving.get(0) : moving.contains(Axis.X) ? Axis.Z : Axis.X,
                    moving.get(moving.size() - 1))));
    for (StatePart part : StatePart.values()) {
      FigureFiles.write(
          folder.resolve(part == StatePart.POSITION ? "errors" : "velocity-errors"),
          new Figure(
              moving.size(),
              names.stream()
                  .flatMap(name -> moving.stream().map(axis -> errors(name, part, axis)))
                  .toList()));
    }
    List<Series> bounds =
        names.stream()
            .map(
                name ->
                    Series.line(
                        name,
                        times(),
                        tracked(
                            name,
                            track ->
                                MILLIMETRES
                                    * Objects.requireNonNullElse(track.bound(), Double.NaN))))
            .toList();
    FigureFiles.write(
        folder.resolve("bound"),
        Figure.of(
            Chart.of(
                "Cramér-Rao bound of each step's look",
                TIME,
                Scale.log("root bound (mm)"),
                bounds)));
  }

  private String table() {
    StringBuilder text =
        new StringBuilder(
            "time,track,status,x,y,z,vx,vy,vz,std_x,std_y,std_z,bound,std_vx,std_vy,std_vz\n");
    for (TrackEvent step : steps) {
      for (TrackEvent.Followed track : step.targets()) {
        List<Object> cells =
            new ArrayList<>(List.of(step.time(), track.id(), TreeWriter.write(track.status())));
        Stream.of(track.position(), track.velocity())
            .forEach(point -> Arrays.stream(point.toArray()).forEach(cells::add));
        Stream.of(Axis.values())
            .forEach(axis -> cells.add(StatePart.POSITION.deviation(track, axis)));
        cells.add(Objects.requireNonNullElse(track.bound(), Double.NaN));
        Stream.of(Axis.values())
            .forEach(axis -> cells.add(StatePart.VELOCITY.deviation(track, axis)));
        text.append(CsvLine.of(cells));
      }
    }
    return text.toString();
  }

  private Chart paths(List<String> names, String title, Axis across, Axis vertical) {
    List<Series> series = new ArrayList<>();
    int stride = Math.max(1, steps.size() / 30);
    for (String name : names) {
      series.add(
          Series.line(
              name + " true",
              actual(name, StatePart.POSITION, across),
              actual(name, StatePart.POSITION, vertical)));
      series.add(
          Series.points(
                  name + " tracked",
                  thinned(tracked(name, track -> track.position().along(across)), stride),
                  thinned(tracked(name, track -> track.position().along(vertical)), stride))
              .accompanying());
    }
    return Chart.of(
            title,
            Scale.linear(TreeWriter.write(across) + " (m)"),
            Scale.linear(TreeWriter.write(vertical) + " (m)"),
            series)
        .withEqualAxes();
  }

  private Chart errors(String name, StatePart part, Axis axis) {
    double[] actual = actual(name, part, axis);
    double[] errors = tracked(name, track -> part.value(track, axis));
    Arrays.setAll(errors, i -> MILLIMETRES * (errors[i] - actual[i]));
    double[] bars = tracked(name, track -> MILLIMETRES * ERROR_BAR * part.deviation(track, axis));
    // One series holds both sides of the band, with a gap between them.
    int count = bars.length;
    double[] times = times();
    double[] bandTimes =
        IntStream.rangeClosed(0, 2 * count)
            .mapToDouble(i -> i == count ? Double.NaN : times[i % (count + 1)])
            .toArray();
    double[] band =
        IntStream.rangeClosed(0, 2 * count)
            .mapToDouble(i -> i == count ? Double.NaN : i < count ? bars[i] : -bars[i - count - 1])
            .toArray();
    return Chart.of(
        name + ", along " + TreeWriter.write(axis),
        TIME,
        Scale.linear(part == StatePart.POSITION ? "error (mm)" : "velocity error (mm/s)"),
        List.of(Series.line("error", times, errors), Series.line("filter's ±3σ", bandTimes, band)));
  }

  private double[] times() {
    return steps.stream().mapToDouble(TrackEvent::time).toArray();
  }

  private double[] actual(String name, StatePart part, Axis axis) {
    return IntStream.range(0, steps.size())
        .mapToDouble(
            step ->
                Optional.ofNullable(truth.frames().get(step).positions().get(name))
                    .map(
                        position ->
                            part == StatePart.POSITION ? position : truth.velocity(name, step))
                    .map(point -> point.along(axis))
                    .orElse(Double.NaN))
        .toArray();
  }

  private double[] tracked(String name, ToDoubleFunction<TrackEvent.Followed> value) {
    return matches.stream()
        .mapToDouble(
            match ->
                Optional.ofNullable(match.get(name)).map(value::applyAsDouble).orElse(Double.NaN))
        .toArray();
  }

  private static double[] thinned(double[] values, int stride) {
    return IntStream.range(0, values.length)
        .filter(i -> i % stride == 0)
        .mapToDouble(i -> values[i])
        .toArray();
  }
}
