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
 * The tree on which a sweep sets its fields. It is the scenario's normalised form, so that every
 * path has one shape. The exception is a value that the user gave in terms of another field, such
 * as an SNR. It stays as written, so that it follows when the other field is varied.
 */
final class BaseTree {
  private BaseTree() {}

  /** Builds the tree. The {@code source} is the scenario as the user wrote it. */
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
      for (String name : List.of("tx", "rx")) {
        for (String shape : List.of("line", "grid", "circle", "errors")) {
          if (given.get(name) instanceof Map<?, ?> array && isGiven(array.get(shape))) {
            Map<Object, Object> written =
                new LinkedHashMap<>((Map<?, ?>) Objects.requireNonNull(tree.get(name)));
            // Spacings and errors of position may be in wavelengths.
            written.put(shape, array.get(shape));
            tree.put(name, written);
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
