package capa.testbed;

import capa.events.Names;
import capa.events.Quantity;
import capa.events.tracking.TrackCommands;
import capa.files.CsvReader;
import capa.files.FileErrors;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Complex;
import capa.scene.Point;
import capa.scene.Target;
import capa.scene.Units;
import capa.study.Truth;
import capa.tracking.FieldOfView;
import capa.tracking.Loop;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the CSV file of a simulated world: time, target, x, y, z, and perhaps a velocity and a
 * reflection or rcs.
 */
public final class TruthFile {
  private static final int MAX_ROWS = 2_000_000;
  private static final double MAX_DISTANCE = 1e7;
  private static final List<String> COLUMNS = List.of("time", "target", "x", "y", "z");
  private static final Map<String, String[]> OTHER_NAMES =
      Map.of(
          "time", new String[] {"time", "t", "times", "timestamp"},
          "target", new String[] {"target", "targetid", "id", "name"});

  private final CsvReader csv;
  private final int[] columns = new int[COLUMNS.size()];
  private final double[] scales = new double[COLUMNS.size()];
  private final FieldOfView view;
  private final VelocityColumns velocities;
  private final int reflectionColumn;
  private final int rcsColumn;
  private final int phaseColumn;
  private final Map<String, String> names = new LinkedHashMap<>();
  private final Map<Double, Truth.Frame> frames = new TreeMap<>();
  private final Map<String, Complex> reflections = new HashMap<>();

  private TruthFile(CsvReader csv, Scenario scenario) {
    this.csv = csv;
    view = FieldOfView.of(scenario);
    velocities = new VelocityColumns(csv, view.known(), scenario.scene().speed());
    reflectionColumn = csv.column("reflection");
    rcsColumn = csv.column("rcs", "rcsm2", "rcsdbsm");
    phaseColumn = csv.column("phase", "phasedeg");
    boolean radar = scenario.scene().units() == Units.RADAR;
    if (radar ? reflectionColumn >= 0 : rcsColumn >= 0) {
      throw FileErrors.of(
          "mixed-units",
          radar
              ? "has a reflection column, but the scenario is in radar units; give rcs"
              : "has an rcs column, but the scenario is in the paper's units; give reflection");
    }
    for (int i = 0; i < columns.length; i++) {
      String name = COLUMNS.get(i);
      columns[i] =
          csv.header().isEmpty()
              ? i
              : csv.column(OTHER_NAMES.getOrDefault(name, new String[] {name, name + "m"}));
      if (columns[i] < 0) {
        throw FileErrors.of(
            "missing-field",
            "the header has no column named " + name + "; it needs " + String.join(", ", COLUMNS));
      }
      scales[i] =
          i == 1 || csv.header().isEmpty()
              ? 1
              : scale(csv.header().get(columns[i]), i == 0 ? Quantity.TIME : Quantity.LENGTH);
    }
  }

  /**
   * The world of a loop's scenario. Rows may come in any order. A fault is a {@link
   * RejectedException} that names its line.
   */
  public static Truth read(InputStream in, Scenario scenario) throws IOException {
    Loop.check(scenario);
    try {
      return new TruthFile(new CsvReader(in, Set.of("z", "zm")), scenario).rows();
    } catch (RejectedException e) {
      Notice fault = e.errors().get(0);
      throw new RejectedException(
          new Notice(
              fault.code(),
              "truth",
              fault.code().equals("unknown-format")
                  ? "the file is not text; save it as CSV"
                  : fault.message()));
    }
  }

  /** A heading may give its unit in brackets. */
  static double scale(String heading, Quantity quantity) {
    String unit = heading.replaceFirst("^[^(\\[]*[(\\[]?\\s*", "").replaceFirst("\\s*[)\\]].*", "");
    try {
      return unit.matches("(?i)|m|s|sec|seconds|metres|meters")
          ? 1
          : quantity.toSi("1 " + unit.toLowerCase(Locale.ROOT));
    } catch (RejectedException e) {
      throw FileErrors.of(
          "unknown-unit", "the heading \"" + heading + "\" " + e.errors().get(0).message());
    }
  }

  private Truth rows() throws IOException {
    int count = 0;
    for (CsvReader.Row row = csv.next(); row != null; row = csv.next()) {
      if (++count > MAX_ROWS) {
        throw row.fault("too-large", "the limit is " + MAX_ROWS + " rows");
      }
      add(row);
    }
    if (frames.isEmpty()) {
      throw FileErrors.of("empty-file", "the file has no rows of " + String.join(", ", COLUMNS));
    }
    return new Truth(
        List.copyOf(names.keySet()),
        frames.values().stream()
            .map(
                frame ->
                    new Truth.Frame(
                        frame.time(),
                        Map.copyOf(frame.positions()),
                        Map.copyOf(frame.velocities())))
            .toList(),
        Map.copyOf(reflections));
  }

  private void add(CsvReader.Row row) {
    if (row.cells().size() > Math.max(COLUMNS.size(), csv.header().size())) {
      throw row.fault(
          "wrong-shape",
          "has more cells than there are columns; with decimal commas, separate cells by semicolons");
    }
    // Adding zero turns −0 into 0, so that both are the same frame.
    Truth.Frame frame =
        frames.computeIfAbsent(
            number(row, 0) + 0.0,
            time -> new Truth.Frame(time, new HashMap<>(4), new HashMap<>(4)));
    String given = row.cell(columns[1]);
    boolean absent = IntStream.range(2, columns.length).allMatch(i -> isBlank(row, columns[i]));
    if (absent && given.isEmpty()) {
      return;
    }
    if (!TrackCommands.isName(given)) {
      throw row.fault("out-of-range", "the target needs a name of 1 to 200 characters");
    }
    String name = names.computeIfAbsent(given, same -> same);
    if (absent) {
      return;
    }
    Point position = position(row);
    if (frame.positions().put(name, position) != null) {
      throw row.fault("duplicate-row", "this target already has a position at this time");
    }
    if (frame.positions().size() > Limits.TARGETS) {
      throw row.fault(
          "too-many-targets", "the limit is " + Limits.TARGETS + " targets at one time");
    }
    velocities.read(row).ifPresent(velocity -> frame.velocities().put(name, velocity));
    Complex reflection = reflection(row);
    if (reflection != null
        && !reflections.computeIfAbsent(name, first -> reflection).equals(reflection)) {
      throw row.fault(
          "conflict",
          "this target already has another " + (rcsColumn >= 0 ? "rcs or phase" : "reflection"));
    }
  }

  private Point position(CsvReader.Row row) {
    Point position = new Point(number(row, 2), number(row, 3), number(row, 4));
    if (position.length() > MAX_DISTANCE) {
      throw row.fault("out-of-range", "the target is more than 10,000 km away");
    }
    if (view.clearance(position) <= 0) {
      throw row.fault(
          "behind-aperture",
          "the target must be off every element and in front of each rectangle, at z above 0 in that array's own coordinates");
    }
    Axis known = view.mismatchedAxis(position).orElse(null);
    if (known != null) {
      throw row.fault(
          "conflict",
          Names.of(known)
              + " is "
              + position.along(known)
              + ", but the scenario takes it as known to be "
              + view.anchor().along(known));
    }
    return view.projected(position);
  }

  private @Nullable Complex reflection(CsvReader.Row row) {
    if (isFilled(row, reflectionColumn)) {
      return csv.complex(row, reflectionColumn);
    }
    if (!isFilled(row, rcsColumn)) {
      return null;
    }
    double given = csv.number(row, rcsColumn);
    String heading = csv.header().get(rcsColumn);
    double rcs =
        heading.matches("(?i).*dbsm.*")
            ? Math.pow(10, given / 10)
            : given * scale(heading, Quantity.AREA);
    if (!(rcs > 0 && Double.isFinite(rcs))) {
      throw row.fault(
          "out-of-range", "rcs must be above 0 m²; for decibels, head the column rcs (dBsm)");
    }
    double phase =
        isFilled(row, phaseColumn)
            ? csv.number(row, phaseColumn)
                * (csv.header().get(phaseColumn).matches("(?i).*rad.*") ? Math.toDegrees(1) : 1)
            : 0;
    return Target.ofStrength(view.anchor(), rcs, phase).reflection();
  }

  static boolean isBlank(CsvReader.Row row, int column) {
    return row.cell(column).matches("(?i)|nan");
  }

  private static boolean isFilled(CsvReader.Row row, int column) {
    return column >= 0 && !row.cell(column).isEmpty();
  }

  private double number(CsvReader.Row row, int column) {
    return csv.number(row, columns[column]) * scales[column];
  }
}
