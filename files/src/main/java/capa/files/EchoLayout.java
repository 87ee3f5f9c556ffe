package capa.files;

import static capa.files.EchoAxis.ELEMENT;
import static capa.files.EchoAxis.FREQUENCY;
import static capa.files.EchoAxis.PULSE;
import static capa.files.EchoAxis.SNAPSHOT;
import static capa.files.EchoAxis.X;
import static capa.files.EchoAxis.Y;

import capa.estimation.Echo;
import capa.matrix.ComplexMatrix;
import capa.scenario.GridSize;
import capa.scenario.Notice;
import capa.scene.Aperture;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Maps a file's samples onto an array, by the coordinates that are stored with them or else by
 * their shape.
 */
final class EchoLayout {
  private final Aperture aperture;
  private final List<Double> band;
  private final @Nullable GridSize grid;
  private final int maxSnapshots;
  private final StoredEcho samples;
  private final List<Notice> warnings;
  private final List<EchoAxis> axes;
  private final Map<EchoAxis, Integer> lengths = new EnumMap<>(EchoAxis.class);

  /**
   * Stored coordinates come either as one list for an axis, or scattered, with a value for each
   * sample.
   */
  private final Map<EchoAxis, StoredAxis> lists = new EnumMap<>(EchoAxis.class);

  private final Map<EchoAxis, StoredAxis> scattered = new EnumMap<>(EchoAxis.class);
  private int[] scatteredShape = {};

  EchoLayout(
      Aperture aperture,
      List<Double> band,
      @Nullable Integer pulses,
      @Nullable GridSize grid,
      int maxSnapshots,
      StoredEcho samples,
      List<Notice> warnings) {
    this.aperture = aperture;
    this.band = band;
    this.grid = grid;
    this.maxSnapshots = maxSnapshots;
    this.samples = samples.withCentres();
    this.warnings = warnings;
    lengths.put(FREQUENCY, Math.max(1, band.size()));
    axes = new ArrayList<>(List.of(FREQUENCY, SNAPSHOT));
    if (pulses != null) {
      lengths.put(PULSE, pulses);
      axes.add(1, PULSE);
    }
    axes.addAll(cellAxes());
    this.samples.coordinates().forEach(this::consider);
  }

  Echo echo() {
    GridPlacement places = new GridPlacement(samples.describeSample(), warnings);
    NumericArray array = samples.values();
    List<EchoAxis> order = new ArrayList<>(samples.order());
    if (!scattered.isEmpty()) {
      int from = start(scatteredShape);
      array =
          places.placed(
              array.reshaped(array.squeezedShape()),
              from,
              from + scatteredShape.length,
              List.copyOf(scattered.values()));
      if (samples.values().squeezedShape().length == 1) {
        order = new ArrayList<>(scattered.keySet());
      } else if (order.indexOf(X) > order.indexOf(Y) && order.contains(Y)) {
        Collections.swap(order, order.indexOf(X), order.indexOf(Y));
      }
    } else if (order.isEmpty() && grid != null && array.squeezedShape().length < 2) {
      order = axes;
    }
    int limit = axes.contains(Y) ? maxSnapshots : Integer.MAX_VALUE;
    array = new AxisOrder(axes, lengths, limit).arrange(array, order);
    for (Map.Entry<EchoAxis, StoredAxis> list : lists.entrySet()) {
      int axis = axes.indexOf(list.getKey());
      array = places.placed(array, axis, axis + 1, List.of(list.getValue()));
    }
    return echo(array);
  }

  /** The array as the samples cover it. */
  Aperture covered() {
    Interval x = covered(X, Axis.X);
    Interval y = covered(Y, Axis.Y);
    return aperture.shape() instanceof Shape.Rectangle
        ? new Aperture(
            new Shape.Rectangle(x, y), aperture.pose(), aperture.pattern(), aperture.errors())
        : aperture;
  }

  private Interval covered(EchoAxis name, Axis axis) {
    StoredAxis stored = scattered.containsKey(name) ? scattered.get(name) : lists.get(name);
    return stored == null || stored.count() < 2
        ? aperture.shape().extent(axis)
        : new StoredExtent(aperture, warnings).of(stored, axis);
  }

  /**
   * The axes that run over this array's cells or elements. A line or a grid of elements may be
   * stored by position as well as by element.
   */
  private List<EchoAxis> cellAxes() {
    if (!(aperture.shape() instanceof Shape.Discrete array)) {
      if (grid != null) {
        lengths.putAll(Map.of(X, grid.nx(), Y, grid.ny()));
      }
      return List.of(X, Y);
    }
    if (grid != null) {
      throw FileErrors.of("does-not-apply", "--grid is for a rectangle, but rx has elements");
    }
    StoredEcho.Coordinates x = samples.coordinates().get(X);
    boolean numbered =
        samples.coordinates().containsKey(ELEMENT) || samples.order().contains(ELEMENT);
    boolean flat = samples.values().squeezedShape().length < 2;
    boolean listed = Arrays.stream(samples.values().shape()).anyMatch(n -> n == array.count());
    if (!numbered
        && array instanceof Shape.Grid elements
        && (flat
            ? x != null
                && samples.coordinates().containsKey(Y)
                && x.values().re().length == samples.values().re().length
            : !listed)) {
      lengths.putAll(Map.of(X, elements.nx(), Y, elements.ny()));
      return List.of(X, Y);
    }
    EchoAxis along =
        !numbered
                && array instanceof Shape.Line
                && (samples.order().contains(X) || (x != null && samples.order().isEmpty()))
            ? X
            : ELEMENT;
    lengths.put(along, array.count());
    return List.of(along);
  }

  private void consider(EchoAxis axis, StoredEcho.Coordinates stored) {
    int[] shape = stored.values().squeezedShape();
    int[] echo = samples.values().squeezedShape();
    boolean eachSample =
        shape.length > 0 && (shape.length > 1 || echo.length == 1) && start(shape) >= 0;
    if (axis == PULSE && !axes.contains(PULSE)) {
      throw FileErrors.of(
          "conflict", "the table has a column of pulses, but the scenario has no timing");
    }
    if (!axes.contains(axis) || (axis == FREQUENCY && band.isEmpty())) {
      return;
    }
    if (eachSample && (scattered.isEmpty() || Arrays.equals(shape, scatteredShape))) {
      StoredAxis read = read(axis, stored);
      scatteredShape = shape;
      scattered.put(axis, read);
      lengths.putIfAbsent(axis, read.count());
    } else if (shape.length == 1
        && (echo.length == 1 ? echo[0] % shape[0] == 0 : start(shape) >= 0)) {
      lists.put(axis, read(axis, stored));
      requireLength(axis, stored, shape[0]);
    } else if (shape.length > 0) {
      warn(
          "unused-variable",
          stored,
          "has the shape "
              + stored.values().describeShape()
              + ", which fits no axis of the echo, so it was not used");
    } else if (axis == FREQUENCY && !isInBand(stored)) {
      warn(
          "frequency-mismatch",
          stored,
          "is "
              + stored.values().re()[0]
              + ", which is not the scenario's frequency; the scenario's was used");
    }
  }

  private void requireLength(EchoAxis axis, StoredEcho.Coordinates stored, int length) {
    Integer known = lengths.put(axis, length);
    if (known != null && known != length) {
      throw FileErrors.of(
          "wrong-shape",
          FileErrors.quoted(stored.label().text())
              + " has "
              + length
              + " values, but "
              + (grid == null ? "the scenario" : "--grid")
              + " has "
              + known);
    }
  }

  private StoredAxis read(EchoAxis axis, StoredEcho.Coordinates stored) {
    return switch (axis) {
      case X, Y -> StoredAxis.even(stored, samples.describeSample());
      case FREQUENCY -> StoredAxis.inBand(stored, band, samples.describeSample());
      default -> StoredAxis.numbered(stored, samples.describeSample());
    };
  }

  private boolean isInBand(StoredEcho.Coordinates carrier) {
    Interval span = new Interval(Collections.min(band), Collections.max(band));
    return StoredAxis.scales(carrier.label()).stream()
        .map(scale -> scale * carrier.values().re()[0])
        .anyMatch(f -> Math.abs(span.clamp(f) / f - 1) < StoredAxis.FREQUENCY_TOLERANCE);
  }

  /**
   * The last index at which the echo has these axis lengths one after another, or -1 if there is
   * none.
   */
  private int start(int[] shape) {
    return Collections.lastIndexOfSubList(
        Arrays.stream(samples.values().squeezedShape()).boxed().toList(),
        Arrays.stream(shape).boxed().toList());
  }

  private Echo echo(NumericArray array) {
    int[] shape = array.shape();
    int first = axes.indexOf(SNAPSHOT) + 1;
    int cells = array.count(first, shape.length);
    boolean rectangle = aperture.shape() instanceof Shape.Rectangle;
    if (rectangle && (shape[first] < 2 || shape[first + 1] < 2)) {
      throw FileErrors.of(
          "wrong-shape",
          "the shape is "
              + samples.values().describeShape()
              + ", but an echo on a rectangle has two cells or more each way; for a flat list give --grid NXxNY");
    }
    int missing = 0;
    for (int i = 0; i < array.re().length; i++) {
      if (!Double.isFinite(array.re()[i]) || !Double.isFinite(array.im()[i])) {
        array.re()[i] = Double.NaN;
        array.im()[i] = Double.NaN;
        missing++;
      }
    }
    if (missing == array.re().length) {
      throw FileErrors.of("not-finite", "no sample is a finite number");
    }
    return new Echo(
        rectangle ? new GridSize(shape[first], shape[first + 1]) : new GridSize(cells, 1),
        new ComplexMatrix(array.count(0, first), cells, array.re(), array.im()));
  }

  private void warn(String code, StoredEcho.Coordinates stored, String message) {
    warnings.add(
        new Notice(code, "echo", FileErrors.quoted(stored.label().text()) + " " + message));
  }
}
