package capa.testbed;

import capa.events.Names;
import capa.events.Quantity;
import capa.files.CsvReader;
import capa.files.FileErrors;
import capa.scene.Axis;
import capa.scene.Point;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The optional columns vx, vy and vz of a truth file. That of a known axis may be left out. */
final class VelocityColumns {
  private final CsvReader csv;
  private final List<Axis> known;
  private final double waveSpeed;
  private final Map<Axis, Column> columns = new EnumMap<>(Axis.class);

  private record Column(int index, double scale) {}

  VelocityColumns(CsvReader csv, List<Axis> known, double waveSpeed) {
    this.csv = csv;
    this.known = known;
    this.waveSpeed = waveSpeed;
    for (Axis axis : Axis.values()) {
      int index = csv.column(name(axis), name(axis) + "ms");
      if (index >= 0) {
        double scale = TruthFile.scale(csv.header().get(index), Quantity.SPEED);
        columns.put(axis, new Column(index, scale));
      }
    }
    for (Axis axis : Axis.values()) {
      if (!columns.isEmpty() && !columns.containsKey(axis) && !known.contains(axis)) {
        throw FileErrors.of(
            "missing-field",
            "the header has no column named " + name(axis) + "; a velocity needs vx, vy and vz");
      }
    }
  }

  /** A row's velocity, or nothing if its cells are all empty or NaN. */
  Optional<Point> read(CsvReader.Row row) {
    if (columns.values().stream().allMatch(column -> TruthFile.isBlank(row, column.index()))) {
      return Optional.empty();
    }
    double[] parts = new double[3];
    columns.forEach(
        (axis, column) -> parts[axis.ordinal()] = csv.number(row, column.index()) * column.scale());
    Point velocity = Point.of(parts);
    for (Axis axis : known) {
      if (velocity.along(axis) != 0) {
        throw row.fault(
            "conflict",
            name(axis) + " must be 0, since the scenario takes " + Names.of(axis) + " as known");
      }
    }
    if (velocity.length() >= waveSpeed) {
      throw row.fault("out-of-range", "the target must be slower than the wave");
    }
    return Optional.of(velocity);
  }

  private static String name(Axis axis) {
    return "v" + Names.of(axis);
  }
}
