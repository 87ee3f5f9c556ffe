package capa.planning;

import capa.model.ArrayGeometry;
import capa.scenario.Limits;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Point;
import capa.scene.Pose;
import capa.scene.Scene;
import capa.scene.Shape;
import java.util.stream.IntStream;

/** Checks one array. {@code name} is its field in the scenario, which is tx or rx. */
record ArrayCheck(Scene scene, String name, Aperture aperture, Violations violations) {

  /**
   * If the sine of the angle between facing and up is below this, rounding would decide the array's
   * x axis.
   */
  private static final double PARALLEL = 1e-9;

  /**
   * Tells whether the array is valid. Its elements can be counted only if the scene has a valid
   * wavelength.
   */
  boolean run(boolean hasWavelength) {
    boolean posed = pose(aperture.pose());
    boolean shaped = shape(aperture.shape());
    if (shaped
        && hasWavelength
        && aperture.shape() instanceof Shape.Rectangle
        && scene.array() == ArrayKind.DISCRETE) {
      shaped =
          violations.require(
              ArrayGeometry.of(scene, aperture).halfWavelengthGrid().count() > 0,
              "empty-aperture",
              name,
              "holds no element of a discrete array: each side must be at least half a wavelength, %.3g m",
              scene.wavelength() / 2);
    }
    ElementCheck elements = new ElementCheck(name, violations);
    boolean patterned = elements.pattern(aperture.pattern());
    elements.errors(aperture.errors());
    return posed && shaped && patterned;
  }

  private boolean pose(Pose pose) {
    boolean placed = violations.coordinates(name + ".origin", pose.origin().toArray());
    boolean facing = direction(name + ".facing", pose.facing());
    return direction(name + ".up", pose.up())
        && facing
        && violations.require(
            pose.up().unit().cross(pose.facing().unit()).length() > PARALLEL,
            "facing-along-up",
            name + ".facing",
            "lies along %s.up, which is [0, 1, 0] unless given, so the array has no x axis; give an up that points another way",
            name)
        && placed;
  }

  private boolean direction(String field, Point direction) {
    return violations.coordinates(field, direction.toArray())
        && violations.require(
            direction.length() > 0, "no-direction", field, "is zero, so it points nowhere");
  }

  private boolean shape(Shape shape) {
    if (shape instanceof Shape.Line line) {
      return count(".line.count", line.count(), Limits.ELEMENTS)
          && length(".line.spacing", line.spacing());
    }
    if (shape instanceof Shape.Grid grid) {
      return count(".grid.count", Math.min(grid.nx(), grid.ny()), Limits.ELEMENTS)
          && count(".grid.count", (long) grid.nx() * grid.ny(), Limits.ELEMENTS)
          && length(".grid.spacing", grid.spacingX())
          && length(".grid.spacing", grid.spacingY());
    }
    if (shape instanceof Shape.Circle circle) {
      return count(".circle.count", circle.count(), Limits.ELEMENTS)
          && length(".circle.radius", circle.radius());
    }
    if (shape instanceof Shape.Elements listed) {
      return count(".elements", listed.count(), Limits.LISTED_ELEMENTS)
          && IntStream.range(0, listed.count())
              .allMatch(
                  i ->
                      violations.coordinates(
                          name + ".elements[" + i + "]", listed.element(i).toArray()));
    }
    boolean wide = violations.ascending("empty-aperture", name + ".x", aperture.x());
    return violations.ascending("empty-aperture", name + ".y", aperture.y()) && wide;
  }

  private boolean count(String field, long count, int max) {
    return violations.require(
        count >= 1 && count <= max,
        "out-of-range",
        name + field,
        "gives %d elements, but an array of this shape has 1 to %d",
        count,
        max);
  }

  private boolean length(String field, double metres) {
    return violations.positive(name + field, metres, 1e-12, 1e7);
  }
}
