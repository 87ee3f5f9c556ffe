package capa.model;

import capa.scenario.Region;
import capa.scenario.Scenario;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Decides once which coordinates are known. The default depends on the targets, and must not change
 * when they do.
 */
public final class KnownAxes {
  private KnownAxes() {}

  /** The scene's known axes, together with those on which the search region has no width. */
  public static List<Axis> of(Scenario scenario) {
    Region region = scenario.estimation().region();
    List<Axis> known = scenario.scene().knownAxes();
    return region == null
        ? known
        : Stream.concat(known.stream(), region.knownAxes().stream()).distinct().sorted().toList();
  }

  /** The scenario with its known axes stated, and with no uncertainty along them. */
  public static Scenario applyTo(Scenario scenario) {
    List<Axis> known = of(scenario);
    if (known.isEmpty()) {
      return scenario;
    }
    List<Target> targets = new ArrayList<>();
    for (Target target : scenario.scene().targets()) {
      Covariance spread = target.uncertainty();
      targets.add(spread == null ? target : target.withUncertainty(spread.without(known)));
    }
    return scenario.withScene(scenario.scene().withKnown(known).withTargets(targets));
  }
}
