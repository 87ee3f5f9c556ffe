package capa.events.sweep;

import capa.events.Json;
import capa.events.ScenarioWriter;
import capa.scenario.Scenario;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The tree on which a sweep sets its fields. It is the scenario's written form, in which every path
 * is there in one shape, except where the user gave a value in terms of another field. That value
 * must follow when the other is varied.
 */
final class BaseTree {
  private BaseTree() {}

  /** The {@code source} is the scenario as the user wrote it. */
  static byte[] of(Scenario scenario, @Nullable Object source) {
    Map<String, Object> tree = ScenarioWriter.toTree(scenario);
    if (source instanceof Map<?, ?> given) {
      if (isGiven(given.get("snr"))) {
        tree.remove("noise");
        tree.put("snr", given.get("snr"));
      }
      if (isGiven(given.get("band"))) {
        tree.put("band", given.get("band"));
      }
      for (String end : List.of("tx", "rx")) {
        for (String shape : List.of("line", "grid", "circle")) {
          if (given.get(end) instanceof Map<?, ?> array && isGiven(array.get(shape))) {
            Map<Object, Object> written =
                new LinkedHashMap<>((Map<?, ?>) Objects.requireNonNull(tree.get(end)));
            // Spacings are in wavelengths by default.
            written.put(shape, array.get(shape));
            tree.put(end, written);
          }
        }
      }
    }
    return Json.write(tree);
  }

  private static boolean isGiven(@Nullable Object value) {
    return value != null && value != Json.NULL && !List.of().equals(value);
  }
}
