package capa.geometry;

import capa.current.RandomCurrent;
import capa.quadrature.Cells;
import capa.quadrature.Orders;
import capa.quadrature.Plan;
import capa.scenario.DesignOptions;
import capa.scenario.EstimationOptions;
import capa.scenario.GridSize;
import capa.scenario.Notice;
import capa.scenario.QuadratureOptions;
import capa.scenario.Scenario;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import capa.uncertainty.PositionSamples;
import capa.uncertainty.SpreadBasis;
import java.util.ArrayList;
import java.util.List;

/** The geometry stage: checks a scenario and settles its nodes. */
public final class Planner {
  /** A fixed order is too coarse if it cannot be shown to reach this accuracy. */
  private static final double ACCEPTABLE = 1e-4;

  /** Within this many wavelengths the reactive field, which the model leaves out, matters. */
  private static final double REACTIVE_WAVELENGTHS = 3;

  private Planner() {}

  public static Plan plan(Scenario scenario) {
    ScenarioCheck.require(scenario, true);
    Scene scene = scenario.scene();
    List<Notice> warnings = new ArrayList<>();
    for (int n = 0; n < scene.targets().size(); n++) {
      warnOutsideNearField(scene, n, warnings);
    }
    DesignOptions.Method method = scenario.design().method();
    if (scene.hasSpread() && method == DesignOptions.Method.SMGD) {
      SpreadBasis.requireWithinLimits(scene);
      if (scenario.snapshots() == 1) {
        warnings.add(
            new Notice(
                "one-snapshot-leaves-nulls",
                "design.snapshots",
                "one current leaves nulls among the uncertain positions; use at least 2 snapshots"));
      }
    }
    if (method == DesignOptions.Method.RANDOM) {
      new RandomCurrent(scenario).requireWithinLimits();
    }
    if (scenario.estimation().search() == EstimationOptions.Search.BLIND) {
      Cells.sizeFor(
          scene, scene.rx(), scenario.estimation().grid(), scenario.snapshots(), "estimation.grid");
    }
    GridSize tx = nodes(scenario, scene.tx(), "tx", warnings);
    GridSize rx = nodes(scenario, scene.rx(), "rx", warnings);
    return new Plan(tx, rx, List.copyOf(warnings));
  }

  private static GridSize nodes(
      Scenario scenario, Aperture aperture, String name, List<Notice> warnings) {
    Scene scene = scenario.scene();
    List<Point> points = new ArrayList<>();
    for (Target target : scene.targets()) {
      points.addAll(PositionSamples.outline(target, aperture));
      if (target.truePosition() != null) {
        points.add(target.actualPosition());
      }
    }
    GridSize fixed = scenario.quadrature().order();
    if (fixed == null) {
      GridSize chosen = Orders.sizeFor(scene, aperture, points, scenario.quadrature().tolerance());
      requireAffordable(scene, aperture, chosen);
      return chosen;
    }
    Orders.requireWithinLimits(
        fixed,
        fixed.nx() >= fixed.ny() ? "quadrature.nx" : "quadrature.ny",
        "lower it, or give quadrature.tolerance instead");
    GridSize needed = Orders.sizeFor(scene, aperture, points, ACCEPTABLE);
    if (fixed.nx() < needed.nx() || fixed.ny() < needed.ny()) {
      warnings.add(
          Notice.of(
              "coarse-quadrature",
              fixed.nx() < needed.nx() ? "quadrature.nx" : "quadrature.ny",
              "%d × %d nodes are too few for %s, which needs about %d × %d, so the bound may be wrong; give quadrature.tolerance instead",
              fixed.nx(),
              fixed.ny(),
              name,
              needed.nx(),
              needed.ny()));
    }
    return fixed;
  }

  /** Blames a target if its nearness alone needs too many nodes, and the frequency otherwise. */
  private static void requireAffordable(Scene scene, Aperture aperture, GridSize size) {
    if (Orders.withinLimits(size)) {
      return;
    }
    for (int n = 0; n < scene.targets().size() && scene.array() == ArrayKind.CONTINUOUS; n++) {
      Target target = scene.targets().get(n);
      String field = "targets[" + n + "].";
      String remedy = "it is too close to so large an aperture";
      double tolerance = QuadratureOptions.DEFAULT.tolerance();
      Orders.requireWithinLimits(
          Orders.sizeFor(scene, aperture, List.of(target.position()), tolerance),
          field + "position",
          remedy);
      Orders.requireWithinLimits(
          Orders.sizeFor(scene, aperture, List.of(target.actualPosition()), tolerance),
          field + "truePosition",
          remedy);
    }
    Orders.requireWithinLimits(size, "frequency", "lower the frequency or shrink the apertures");
  }

  private static void warnOutsideNearField(Scene scene, int index, List<Notice> warnings) {
    Point position = scene.targets().get(index).position();
    String field = "targets[" + index + "].position";
    double gap = Math.min(scene.tx().distanceTo(position), scene.rx().distanceTo(position));
    double diagonal = scene.rx().diagonal();
    double farField = 2 * diagonal * diagonal / scene.wavelength();
    double range = position.distanceTo(scene.rx().centre());
    if (gap < REACTIVE_WAVELENGTHS * scene.wavelength()) {
      warnings.add(
          Notice.of(
              "reactive-near-field",
              field,
              "is %.2g wavelengths from an aperture; within %.0f the reactive field matters, and the model leaves it out",
              gap / scene.wavelength(),
              REACTIVE_WAVELENGTHS));
    } else if (range > farField) {
      warnings.add(
          Notice.of(
              "far-field",
              field,
              "is %.4g m from rx, beyond its near field (2D²/λ = %.4g m), so its range is poorly determined",
              range,
              farField));
    }
  }
}
