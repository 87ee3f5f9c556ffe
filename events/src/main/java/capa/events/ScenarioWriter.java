package capa.events;

import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.GridSize;
import capa.scenario.QuadratureOptions;
import capa.scenario.Scenario;
import capa.scenario.TrackingOptions;
import capa.scene.Scene;
import capa.scene.Target;
import java.util.ArrayList;
import java.util.List;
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
    Scene scene = scenario.scene();
    List<Object> targets = new ArrayList<>();
    for (Target target : scene.targets()) {
      targets.add(
          TreeWriter.object(
              "position",
              target.position(),
              "reflection",
              target.reflection(),
              "truePosition",
              target.truePosition(),
              "positionCovariance",
              target.uncertainty()));
    }
    GridSize order = scenario.quadrature().order();
    return TreeWriter.object(
        "version",
        Events.VERSION,
        "id",
        scenario.id(),
        "seed",
        scenario.seed(),
        "frequency",
        scene.frequency(),
        "tx",
        scene.tx(),
        "rx",
        scene.rx(),
        "power",
        scene.power(),
        "noise",
        scene.noise(),
        "array",
        scene.array(),
        "targets",
        targets,
        "quadrature",
        order != null ? order : changed(scenario.quadrature(), QuadratureOptions.DEFAULT),
        "design",
        changed(scenario.design(), DesignOptions.DEFAULT),
        "estimation",
        changed(scenario.estimation(), EstimationOptions.DEFAULT),
        "tracking",
        changed(scenario.tracking(), TrackingOptions.DEFAULT));
  }

  private static @Nullable Object changed(Record options, Record defaults) {
    Map<?, ?> fields = (Map<?, ?>) TreeWriter.write(options);
    fields.entrySet().removeAll(((Map<?, ?>) TreeWriter.write(defaults)).entrySet());
    return fields.isEmpty() ? null : fields;
  }
}
