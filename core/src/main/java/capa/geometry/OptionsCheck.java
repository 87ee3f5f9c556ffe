package capa.geometry;

import capa.scenario.Anchor;
import capa.scenario.DesignOptions;
import capa.scenario.DesignOptions.Method;
import capa.scenario.EstimationOptions;
import capa.scenario.EstimationOptions.Search;
import capa.scenario.GridSize;
import capa.scenario.Limits;
import capa.scenario.QuadratureOptions;
import capa.scenario.Region;
import capa.scenario.Scenario;
import capa.scenario.WarmStart;
import capa.scene.ArrayKind;
import capa.scene.Plane;
import org.jspecify.annotations.Nullable;

/** Checks the options, and refuses those that would have no effect. */
record OptionsCheck(Scenario scenario, Findings findings) {
  void run() {
    quadrature(scenario.quadrature());
    design(scenario.design());
    estimation(scenario.estimation());
  }

  private void quadrature(QuadratureOptions options) {
    findings.positive("quadrature.tolerance", options.tolerance(), 1e-15, 0.1);
    GridSize order = options.order();
    if (order != null) {
      appliesIf(
          scenario.scene().array() == ArrayKind.CONTINUOUS, "quadrature.nx", "a continuous array");
      findings.between("quadrature.nx", order.nx(), 2, Integer.MAX_VALUE);
      findings.between("quadrature.ny", order.ny(), 2, Integer.MAX_VALUE);
    }
  }

  private void design(DesignOptions options) {
    boolean counted =
        findings.between("design.snapshots", options.snapshots(), 1, Limits.SNAPSHOTS);
    findings.between("design.starts", options.starts(), 1, Limits.STARTS);
    findings.between(
        "design.maxIterations",
        options.maxIterations(),
        options.warmStart() == null ? 1 : 0,
        Limits.ITERATIONS);
    Method method = options.method();
    appliesIf(
        method == Method.FIXED || options.weights().isEmpty(),
        "design.weights",
        "design.method fixed");
    appliesIf(
        method == Method.SMGD || options.starts() == null, "design.starts", "design.method smgd");
    appliesIf(
        method == Method.SMGD || options.warmStart() == null,
        "design.warmStart",
        "design.method smgd");
    findings.require(
        method != Method.SDR || !scenario.scene().hasSpread(),
        "unsupported",
        "design.method",
        "sdr designs for exactly known positions; use smgd for uncertain ones");
    if (method == Method.FIXED && counted) {
      int functions = scenario.basis().functionsPerTarget() * scenario.scene().targets().size();
      current().weights("design.weights", options.weights(), functions);
    }
    WarmStart start = options.warmStart();
    if (start != null && counted) {
      warmStart(start);
    }
    plane("design.beamPattern", options.beamPattern());
  }

  private void warmStart(WarmStart start) {
    int targets = scenario.scene().targets().size();
    if (current().beams("design.warmStart", start.anchors(), start.weights(), targets)) {
      findings.require(
          scenario.design().maxIterations() != 0
              || start.anchors().stream().map(Anchor::target).distinct().count() == targets,
          "wrong-count",
          "design.warmStart.anchors",
          "must serve every target, since design.maxIterations is 0");
    }
  }

  private CurrentCheck current() {
    return new CurrentCheck(findings, scenario.snapshots());
  }

  private void estimation(EstimationOptions options) {
    boolean blind = options.search() == Search.BLIND || scenario.scene().targets().isEmpty();
    String blindOnly = "estimation.search blind";
    Double radius = options.radius();
    if (radius != null) {
      appliesIf(
          options.search() == Search.LOCAL && !blind,
          "estimation.radius",
          "estimation.search local");
      findings.positive("estimation.radius", radius, 1e-9, 1e7);
    }
    Integer count = options.count();
    findings.between("estimation.count", count, 1, Limits.TARGETS);
    appliesIf(
        blind
            || count == null
            || (options.search() == Search.LOCAL && count == scenario.scene().targets().size()),
        "estimation.count",
        blindOnly + ", since a local search finds each listed target");
    Region region = options.region();
    if (region != null) {
      appliesIf(blind, "estimation.region", blindOnly);
      findings.ascending("empty-region", "estimation.region.x", region.x());
      findings.ascending("empty-region", "estimation.region.y", region.y());
      if (findings.ascending("empty-region", "estimation.region.z", region.z())) {
        findings.require(
            region.z().max() > 0,
            "behind-aperture",
            "estimation.region.z",
            "lies behind the apertures' plane; targets have z above 0");
      }
    }
    findings.positive("estimation.falseAlarmRate", options.falseAlarmRate(), 1e-15, 0.5);
    findings.positive("estimation.dynamicRange", options.dynamicRange(), 1, 200);
    GridSize grid = options.grid();
    if (grid != null) {
      appliesIf(blind, "estimation.grid", blindOnly);
    }
    if (options.spectrumPoints() != 0) {
      findings.between(
          "estimation.spectrumPoints", options.spectrumPoints(), 3, Limits.SPECTRUM_POINTS);
    }
    appliesIf(
        options.map() == null || options.search() != Search.NONE,
        "estimation.map",
        "estimation.search local or blind");
    plane("estimation.map", options.map());
  }

  private void plane(String field, @Nullable Plane plane) {
    if (plane != null
        && findings.require(
            plane.horizontal() != plane.vertical(),
            "empty-region",
            field,
            "must span two different axes")
        && findings.ascending("empty-region", field, plane.horizontalSpan())
        && findings.ascending("empty-region", field, plane.verticalSpan())
        && findings.require(
            Math.min(plane.rows(), plane.columns()) >= 2
                && (long) plane.rows() * plane.columns() <= Limits.MAP_POINTS,
            "out-of-range",
            field,
            "has %d × %d points, but needs at least 2 × 2 and at most %d in all",
            plane.columns(),
            plane.rows(),
            Limits.MAP_POINTS)) {
      findings.inFront(field, plane.point(0, 0));
    }
  }

  private void appliesIf(boolean applies, String field, String setting) {
    findings.require(applies, "does-not-apply", field, "applies only to %s", setting);
  }
}
