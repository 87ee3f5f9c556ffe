package capa.planning;

import capa.model.ArrayGeometry;
import capa.scenario.Anchor;
import capa.scenario.DesignOptions;
import capa.scenario.DesignOptions.Method;
import capa.scenario.GridSize;
import capa.scenario.Limits;
import capa.scenario.QuadratureOptions;
import capa.scenario.Scenario;
import capa.scenario.WarmStart;
import java.util.Map;

/**
 * Checks the options of the quadrature and the design, and refuses those that would have no effect.
 */
record DesignCheck(Scenario scenario, Map<String, ArrayGeometry> arrays, Violations violations) {
  void run() {
    quadrature(scenario.quadrature());
    if (scenario.scene().isOneWay()) {
      violations.appliesIf(
          scenario.design().equals(DesignOptions.DEFAULT),
          "design",
          "a round trip; on a one-way link the targets emit");
    } else {
      design(scenario.design());
    }
  }

  private void quadrature(QuadratureOptions options) {
    violations.positive("quadrature.tolerance", options.tolerance(), 1e-15, 0.1);
    GridSize order = options.order();
    if (order != null) {
      violations.appliesIf(
          arrays.isEmpty() || !arrays.values().stream().allMatch(ArrayGeometry::isDiscrete),
          "quadrature.nx",
          "a continuous array");
      violations.between("quadrature.nx", order.nx(), 2, Integer.MAX_VALUE);
      violations.between("quadrature.ny", order.ny(), 2, Integer.MAX_VALUE);
    }
  }

  private void design(DesignOptions options) {
    boolean counted =
        violations.between(
            "design.snapshots",
            options.snapshots(),
            scenario.scene().users().isEmpty() ? 1 : 0,
            Limits.SNAPSHOTS);
    violations.between("design.starts", options.starts(), 1, Limits.STARTS);
    violations.between(
        "design.maxIterations",
        options.maxIterations(),
        options.warmStart() == null ? 1 : 0,
        Limits.ITERATIONS);
    Method method = options.method();
    violations.appliesIf(
        method != Method.NONE && method != Method.GIVEN,
        "design.method",
        "the report of a one-way link or of design.current");
    violations.appliesIf(
        options.steering() == DesignOptions.Steering.PER_FREQUENCY
            || scenario.scene().band() != null,
        "design.steering",
        "a scene with a band");
    if (method == Method.ORTHOGONAL) {
      orthogonal(options);
    } else if (counted && method != Method.RANDOM) {
      long weights =
          (long) scenario.designedFor().scene().frequencies().size()
              * scenario.snapshots()
              * scenario.basis().functionsPerTarget()
              * scenario.scene().targets().size();
      violations.require(
          weights <= Limits.WEIGHTS,
          "too-large",
          "band",
          "gives the design %d weights, but the limit is %d; use fewer frequencies or snapshots, or set design.steering to carrier",
          weights,
          Limits.WEIGHTS);
    }
    violations.appliesIf(
        method == Method.FIXED || options.weights().isEmpty(),
        "design.weights",
        "design.method fixed");
    violations.appliesIf(
        method == Method.SMGD || options.starts() == null, "design.starts", "design.method smgd");
    violations.appliesIf(
        method == Method.SMGD || options.warmStart() == null,
        "design.warmStart",
        "design.method smgd");
    violations.require(
        method != Method.SDR || !scenario.scene().hasSpread(),
        "unsupported",
        "design.method",
        "sdr designs for exactly known positions; use smgd for uncertain ones");
    if (method == Method.FIXED && counted) {
      int functions = scenario.basis().functionsPerTarget() * scenario.scene().targets().size();
      new CurrentCheck(violations, arrays, scenario.snapshots())
          .weights("design.weights", options.weights(), functions);
    }
    WarmStart start = options.warmStart();
    if (start != null && counted) {
      warmStart(start);
    }
    ArrayGeometry tx = arrays.get("tx");
    violations.plane(
        "design.beamPattern", options.beamPattern(), tx == null ? Map.of() : Map.of("tx", tx));
  }

  private void orthogonal(DesignOptions options) {
    ArrayGeometry tx = arrays.get("tx");
    violations.require(
        tx == null || tx.isDiscrete(),
        "does-not-apply",
        "design.method",
        "is orthogonal, which needs elements: give tx another shape, or set array to discrete");
    String others = "other methods than orthogonal, in which each element sends alone";
    violations.appliesIf(options.snapshots() == null, "design.snapshots", others);
    violations.appliesIf(options.basis() == null, "design.basis", others);
    violations.appliesIf(
        options.steering() == DesignOptions.Steering.PER_FREQUENCY, "design.steering", others);
  }

  private void warmStart(WarmStart start) {
    int targets = scenario.scene().targets().size();
    int rows = scenario.snapshots() * scenario.designedFor().scene().frequencies().size();
    if (new CurrentCheck(violations, arrays, rows)
        .anchorsAndWeights("design.warmStart", start.anchors(), start.weights(), targets)) {
      violations.require(
          !scenario.design().isOnlyMoved()
              || start.anchors().stream().map(Anchor::target).distinct().count() == targets,
          "wrong-count",
          "design.warmStart.anchors",
          "must serve every target, since design.maxIterations is 0");
    }
  }
}
