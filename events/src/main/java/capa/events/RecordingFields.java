package capa.events;

import capa.estimation.Recording;
import capa.estimation.RecordingVariables;
import capa.scenario.RejectedException;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads and writes an observation's {@code recording}: the variables of a recording's file. */
final class RecordingFields {
  private static final Map<String, Quantity> QUANTITIES =
      Map.of(
          "rx",
          Quantity.LENGTH,
          "tx",
          Quantity.LENGTH,
          "frequencies",
          Quantity.FREQUENCY,
          "speed",
          Quantity.SPEED);

  private RecordingFields() {}

  static Map<String, Object> write(Recording recording) {
    List<Point> tx = recording.tx();
    return TreeWriter.object(
        "echo",
            WireArray.write(
                recording.echo(), List.of(recording.echo().rows(), recording.echo().columns())),
        "rx", points(recording.rx()),
        "tx",
            tx.isEmpty()
                ? null
                : points(tx.stream().allMatch(tx.get(0)::equals) ? tx.subList(0, 1) : tx),
        "frequencies", recording.frequencies(),
        "speed", recording.speed());
  }

  /** Reads a recording, or returns null if the document has errors. */
  static @Nullable Recording read(Field field) {
    field.only(RecordingVariables.NAMES.toArray(new String[0]));
    try {
      RecordingVariables variables = new RecordingVariables();
      for (String name : RecordingVariables.NAMES) {
        Quantity quantity = QUANTITIES.getOrDefault(name, Quantity.PLAIN);
        WireArray array =
            field.get(name).isPresent() ? WireArray.read(field.get(name), quantity) : null;
        if (array != null) {
          variables.put(name, array.shape(), array.re(), array.im());
        }
      }
      return field.errors().isEmpty() ? variables.toRecording() : null;
    } catch (RejectedException e) {
      field.errors().addAll(e.errors());
      return null;
    }
  }

  private static Map<String, Object> points(List<Point> points) {
    return WireArray.write(
        points.stream().flatMapToDouble(point -> Arrays.stream(point.toArray())).toArray(),
        List.of(points.size(), 3));
  }
}
