package capa.planning;

import capa.model.ArrayGeometry;
import capa.scenario.EstimationOptions;
import capa.scenario.EstimationOptions.Search;
import capa.scenario.GridSize;
import capa.scenario.Limits;
import capa.scenario.Region;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Pose;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Checks the options of the estimation, and refuses those that would have no effect. */
record EstimationCheck(
    EstimationOptions options, Map<String, ArrayGeometry> arrays, Violations violations) {

  void run(int targets) {
    boolean blind = options.search() == Search.BLIND || targets == 0;
    String blindOnly = "estimation.search blind";
    Double radius = options.radius();
    if (radius != null) {
      violations.appliesIf(
          options.search() == Search.LOCAL && !blind,
          "estimation.radius",
          "estimation.search local");
      violations.positive("estimation.radius", radius, 1e-9, 1e7);
    }
    Integer count = options.count();
    violations.between("estimation.count", count, 1, Limits.TARGETS);
    violations.appliesIf(
        blind || count == null || (options.search() == Search.LOCAL && count == targets),
        "estimation.count",
        blindOnly + ", since a local search finds each listed target");
    Region region = options.region();
    if (region != null) {
      violations.appliesIf(blind, "estimation.region", blindOnly);
      region(region);
    }
    violations.positive("estimation.falseAlarmRate", options.falseAlarmRate(), 1e-15, 0.5);
    violations.positive("estimation.dynamicRange", options.dynamicRange(), 1, 200);
    GridSize grid = options.grid();
    if (grid != null) {
      violations.appliesIf(blind, "estimation.grid", blindOnly);
      violations.appliesIf(
          rx().values().stream().allMatch(ArrayGeometry::isRectangle),
          "estimation.grid",
          "a rectangle, since elements have their own places");
    }
    if (options.spectrumPoints() != 0) {
      violations.between(
          "estimation.spectrumPoints", options.spectrumPoints(), 3, Limits.SPECTRUM_POINTS);
    }
    violations.appliesIf(
        options.map() == null || options.search() != Search.NONE,
        "estimation.map",
        "estimation.search local or blind");
    violations.plane("estimation.map", options.map(), rx());
  }

  private Map<String, ArrayGeometry> rx() {
    ArrayGeometry rx = arrays.get("rx");
    return rx == null ? Map.of() : Map.of("rx", rx);
  }

  private void region(Region region) {
    boolean valid =
        violations.require(
            region.knownAxes().size() < 3,
            "empty-region",
            "estimation.region",
            "is one point, which leaves nothing to search");
    for (Axis axis : Axis.values()) {
      String field = "estimation.region." + axis.name().toLowerCase(Locale.ROOT);
      Interval span = region.along(axis);
      valid &=
          span.length() == 0
              ? violations.coordinates(field, span.min())
              : violations.ascending("empty-region", field, span);
    }
    ArrayGeometry rx = arrays.get("rx");
    if (valid && rx != null) {
      boolean seen =
          IntStream.range(0, 8)
              .anyMatch(
                  corner ->
                      rx.isVisible(
                          new Point(
                              region.x().sample(corner / 4, 2),
                              region.y().sample(corner / 2 % 2, 2),
                              region.z().sample(corner % 2, 2))));
      boolean posed = !rx.aperture().pose().equals(Pose.DEFAULT);
      violations.require(
          seen,
          "behind-aperture",
          posed ? "estimation.region" : "estimation.region.z",
          posed ? "lies behind rx" : "lies behind the apertures' plane; targets have z above 0");
    }
  }
}
