package capa.events;

import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.GivenCurrent;
import capa.scenario.GridSize;
import capa.scenario.QuadratureOptions;
import capa.scenario.Scenario;
import capa.scenario.TrackingOptions;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a scenario in SI units, so that it reads back equal. Options at their defaults are left
 * out.
 */
public final class ScenarioWriter {
  private ScenarioWriter() {}

  /** One line of JSON. */
  public static byte[] write(Scenario scenario) {
    return Json.write(toTree(scenario));
  }

  public static Map<String, Object> toTree(Scenario scenario) {
    GridSize order = scenario.quadrature().order();
    Map<String, Object> tree =
        TreeWriter.object("version", Events.VERSION, "id", scenario.id(), "seed", scenario.seed());
    tree.putAll(SceneFields.write(scenario.scene()));
    tree.putAll(
        TreeWriter.object(
            "quadrature",
            order != null ? order : changed(scenario.quadrature(), QuadratureOptions.DEFAULT),
            "design",
            design(scenario),
            "estimation",
            changed(scenario.estimation(), EstimationOptions.DEFAULT),
            "tracking",
            changed(scenario.tracking(), TrackingOptions.DEFAULT)));
    return tree;
  }

  private static @Nullable Object design(Scenario scenario) {
    Object options = changed(scenario.design().withCurrent(null), DesignOptions.DEFAULT);
    GivenCurrent current = scenario.design().current();
    if (current == null) {
      return options;
    }
    Map<Object, Object> fields =
        new LinkedHashMap<>(options instanceof Map<?, ?> others ? others : Map.of());
    fields.put("current", EchoFields.write(current, scenario.scene()));
    return fields;
  }

  static @Nullable Object changed(Record options, Record defaults) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (Component component : Component.of(options.getClass())) {
      Object value = component.valueIn(options);
      Object usual = component.valueIn(defaults);
      if (value != null && (usual == null || !value.equals(usual))) {
        fields.put(component.name(), TreeWriter.write(value));
      }
    }
    return fields.isEmpty() ? null : fields;
  }
}
