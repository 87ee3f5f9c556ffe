package capa.cli.study;

import capa.events.Json;
import capa.events.ScenarioReader;
import capa.events.ScenarioWriter;
import capa.events.TreeWriter;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scenario.Scenario;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * A scenario field by its path, such as {@code targets[0].position.x}; {@code [*]} is every item of
 * a list.
 */
public final class FieldPath {
  private static final Pattern PATH =
      Pattern.compile("[A-Za-z]\\w*(\\.[A-Za-z]\\w*|\\[(\\d{1,6}|\\*)]){0,8}");

  /** Fields that another replaces. */
  private static final Map<String, List<String>> RIVALS =
      Map.of(
          "positionStd",
          List.of("positionCovariance"),
          "tolerance",
          List.of("nx", "ny"),
          "nx",
          List.of("tolerance"),
          "ny",
          List.of("tolerance"));

  private static final Map<String, Integer> NAMED_ITEMS =
      Map.of("x", 0, "y", 1, "z", 2, "min", 0, "max", 1, "re", 0, "im", 1);

  private final String path;
  private final String[] steps;

  FieldPath(String path) {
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

  /** The field's SI unit, or "". */
  String unit() {
    return path.equals("frequency")
        ? "Hz"
        : path.equals("power")
            ? "A²"
            : path.equals("noise")
                ? "V²/m²"
                : path.contains("Covariance")
                    ? "m²"
                    : path.endsWith("dynamicRange")
                        ? "dB"
                        : path.matches("[tr]x.*|.*([pP]osition|radius|region).*") ? "m" : "";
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
        RIVALS.getOrDefault(step, List.of()).forEach(object::remove);
        object.put(step, Json.parse(value));
      } else {
        // An absent true position is the position.
        Object absent =
            step.equals("truePosition") && object.get("position") instanceof List<?> position
                ? new ArrayList<>(position)
                : new LinkedHashMap<>();
        set(object.computeIfAbsent(step, name -> absent), depth + 1, value);
      }
    } else {
      throw rejection("goes past a plain value at " + step);
    }
  }

  private RejectedException rejection(String message) {
    return new RejectedException(new Notice("unknown-field", path, message));
  }
}
