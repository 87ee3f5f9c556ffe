package capa.events.sweep;

import capa.events.Json;
import capa.events.Quantity;
import capa.events.ScenarioReader;
import capa.events.ScenarioWriter;
import capa.events.TreeWriter;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import capa.scene.Point;
import capa.scene.Polar;
import capa.scene.Pose;
import capa.scene.Units;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A scenario field by its path, such as {@code targets[0].position.x}; {@code [*]} is every item of
 * a list.
 */
public final class FieldPath {
  private static final Pattern PATH =
      Pattern.compile("[A-Za-z]\\w*(\\.[A-Za-z]\\w*|\\[(\\d{1,6}|\\*)]){0,8}");

  /** For each field, the fields that conflict with it and are removed when it is set. */
  private static final Map<String, List<String>> CONFLICTING =
      Map.of(
          "positionStd", List.of("positionCovariance"),
          "tolerance", List.of("nx", "ny"),
          "nx", List.of("tolerance"),
          "ny", List.of("tolerance"),
          "snr", List.of("noise"),
          "noise", List.of("snr"),
          "frequencies", List.of("width", "count"));

  private static final Set<String> POINTS = Set.of("position", "truePosition", "origin");
  private static final Map<String, Point> POSE =
      Map.of(
          "origin",
          Pose.DEFAULT.origin(),
          "facing",
          Pose.DEFAULT.facing(),
          "up",
          Pose.DEFAULT.up());
  private static final List<String> POLAR = List.of("range", "azimuth", "elevation");

  private static final Map<String, Integer> NAMED_ITEMS =
      Map.of("x", 0, "y", 1, "z", 2, "min", 0, "max", 1, "re", 0, "im", 1);

  private final String path;
  private final String[] steps;

  public FieldPath(String path) {
    this.path = path;
    if (!PATH.matcher(path).matches()) {
      throw rejection("is not a field's path, such as noise or targets[0].position.x");
    }
    steps = path.split("[.\\[\\]]+");
  }

  /** A copy of a scenario with some fields set; the arguments are paths and values in turn. */
  public static Scenario with(Scenario scenario, Object... pathsAndValues) {
    Object tree = Json.parse(ScenarioWriter.write(scenario));
    for (int i = 0; i < pathsAndValues.length; i += 2) {
      new FieldPath(pathsAndValues[i].toString())
          .set(tree, TreeWriter.write(pathsAndValues[i + 1]));
    }
    return ScenarioReader.fromTree(tree).orThrow();
  }

  /** Sets the field in a tree of {@link Json} to a copy of the value. */
  void set(Object tree, Object value) {
    set(tree, 0, Json.write(value));
  }

  /** The unit of a bare number in this field, or "". */
  public String unit(Units units) {
    boolean radar = units == Units.RADAR;
    return switch (steps[steps.length - 1]) {
      case "frequency", "width" -> "Hz";
      case "power" -> radar ? "W" : "A²";
      case "noise" -> radar ? "W" : "V²/m²";
      case "snr", "dynamicRange" -> "dB";
      case "gain" -> path.contains("errors") ? "dB" : "dBi";
      case "azimuth", "elevation", "phase" -> "°";
      case "rcs" -> "m²";
      case "speed", "maxSpeed" -> "m/s";
      case "interval", "horizon" -> "s";
      default ->
          path.matches(".*[vV]elocity.*")
              ? "m/s"
              : path.contains("Covariance")
                  ? "m²"
                  : path.contains("frequencies")
                      ? "Hz"
                      : path.matches(
                              "[tr]x\\.[xy].*|.*([pP]osition|radius|region|spacing|origin|elements).*")
                          ? "m"
                          : "";
    };
  }

  /** The index of the one target that the field belongs to, if it does. */
  public OptionalInt target() {
    return steps.length > 1 && steps[0].equals("targets") && steps[1].matches("\\d+")
        ? OptionalInt.of(Integer.parseInt(steps[1]))
        : OptionalInt.empty();
  }

  /** The field in words, such as "range of target 1". Targets count from 1, as in reports. */
  public String plainName() {
    boolean ofTarget = steps.length > 2 && steps[0].equals("targets");
    String words =
        Arrays.stream(steps)
            .skip(ofTarget ? 2 : 0)
            .filter(step -> !step.equals("design") || steps.length == 1)
            .map(step -> step.replaceAll("(?=[A-Z])", " ").toLowerCase(Locale.ROOT))
            .collect(Collectors.joining(" "))
            .replaceFirst("position (?=([xyz]|range|azimuth|elevation)$)", "")
            .replaceFirst("errors (\\w+)", "$1 error")
            .replace("snr", "SNR")
            .replace("rcs", "cross-section")
            .replace("band frequencies", "sent at")
            .replace("timing interval", "pulse interval")
            .replace("band count", "frequencies");
    return !ofTarget
        ? words
        : words
            + (target().isPresent()
                ? " of target " + (target().getAsInt() + 1)
                : " of each target");
  }

  @Override
  public String toString() {
    return path;
  }

  @SuppressWarnings("unchecked")
  private void set(Object node, int depth, byte[] value) {
    String step = steps[depth];
    boolean last = depth == steps.length - 1;
    if (node instanceof List<?> list) {
      int first =
          step.equals("*")
              ? 0
              : step.matches("\\d+") ? Integer.parseInt(step) : NAMED_ITEMS.getOrDefault(step, -1);
      if (first < 0 || first >= list.size()) {
        throw rejection(
            "has no item " + step + " in a list of " + list.size() + ", counted from 0");
      }
      for (int i = first; i < (step.equals("*") ? list.size() : first + 1); i++) {
        if (last) {
          ((List<Object>) list).set(i, Json.parse(value));
        } else {
          set(list.get(i), depth + 1, value);
        }
      }
    } else if (node instanceof Map) {
      Map<String, Object> object = (Map<String, Object>) node;
      if (last) {
        CONFLICTING.getOrDefault(step, List.of()).forEach(object::remove);
        object.put(step, Json.parse(value));
      } else {
        set(child(object, step, steps[depth + 1]), depth + 1, value);
      }
    } else {
      throw rejection("goes past a plain value at " + step);
    }
  }

  /**
   * The child that a path goes through. A point is converted to the form, polar or Cartesian, that
   * has the path's next step.
   */
  private static Object child(Map<String, Object> object, String step, String next) {
    Object child = object.get(step);
    if (child == null && step.equals("truePosition") && object.containsKey("position")) {
      child = Json.parse(Json.write(object.get("position")));
    } else if (child == null && (step.equals("velocity") || step.equals("trueVelocity"))) {
      child = Json.parse(Json.write(object.getOrDefault("velocity", List.of(0, 0, 0))));
    } else if (child == null && POSE.containsKey(step)) {
      child = Json.parse(Json.write(TreeWriter.write(POSE.get(step))));
    }
    if (POINTS.contains(step)) {
      child = POLAR.contains(next) ? asPolar(child) : asCartesian(child);
    }
    child = child == null || child == Json.NULL ? new LinkedHashMap<>() : child;
    object.put(step, child);
    return child;
  }

  private static @Nullable Object asPolar(@Nullable Object point) {
    return point instanceof List<?> list && list.size() == 3
        ? TreeWriter.write(
            Polar.of(Point.of(list.stream().mapToDouble(Quantity.LENGTH::toSi).toArray())))
        : point;
  }

  private static @Nullable Object asCartesian(@Nullable Object point) {
    if (point instanceof Map<?, ?> map && map.containsKey("range")) {
      ToDoubleFunction<String> angle =
          name -> Quantity.ANGLE.toSi(Objects.requireNonNullElse(map.get(name), 0));
      Polar polar =
          new Polar(
              Quantity.LENGTH.toSi(map.get("range")),
              angle.applyAsDouble("azimuth"),
              angle.applyAsDouble("elevation"));
      return Json.parse(Json.write(TreeWriter.write(polar.toPoint())));
    }
    return point;
  }

  private RejectedException rejection(String message) {
    return new RejectedException(new Notice("unknown-field", path, message));
  }
}
