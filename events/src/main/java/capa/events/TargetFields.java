package capa.events;

import capa.scene.Covariance;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Target;
import capa.scene.Units;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes one of {@code targets}.
 *
 * @param defaultStrength the rcs, or the power emitted, of a target that states none. It is null if
 *     every target must state one
 */
record TargetFields(Units units, boolean oneWay, @Nullable Double defaultStrength) {

  Target read(Field field) {
    field.only(
        "position",
        "reflection",
        "rcs",
        "power",
        "phase",
        "truePosition",
        "positionStd",
        "positionCovariance",
        "velocity",
        "trueVelocity");
    if (oneWay) {
      field.get("rcs").refuse("is for a round trip; on a one-way link a target has a power");
    } else {
      field
          .get("power")
          .refuse("is for link: one-way; on a round trip a target has an rcs or a reflection");
    }
    Point position = Values.point(field.require("position"));
    Target target =
        units == Units.PAPER
            ? Target.at(position, Values.complex(stated(field, "reflection")))
            : Target.ofStrength(
                position, strength(field), field.get("phase").number(Quantity.ANGLE, 0));
    return target
        .withTruePosition(field.get("truePosition").optional(Values::point))
        .withUncertainty(uncertainty(field.get("positionStd"), field.get("positionCovariance")))
        .withVelocity(field.get("velocity").orElse(TargetFields::velocity, Point.ZERO))
        .withTrueVelocity(field.get("trueVelocity").optional(TargetFields::velocity));
  }

  static Map<String, Object> write(Target target, Scene scene) {
    Map<String, Object> tree = TreeWriter.object("position", target.position());
    if (scene.units() == Units.PAPER) {
      tree.putAll(TreeWriter.object("reflection", target.reflection()));
    } else {
      if (!scene.isOneWay() || target.strength() != scene.power()) {
        tree.put(scene.isOneWay() ? "power" : "rcs", target.strength());
      }
      if (target.phase() != 0) {
        tree.put("phase", target.phase());
      }
    }
    tree.putAll(
        TreeWriter.object(
            "truePosition",
            target.truePosition(),
            "positionCovariance",
            target.uncertainty(),
            "velocity",
            target.velocity().equals(Point.ZERO) ? null : target.velocity(),
            "trueVelocity",
            target.trueVelocity()));
    return tree;
  }

  private static Point velocity(Field field) {
    return Point.of(Values.numbers(field, 3, "[vx, vy, vz]", Quantity.SPEED));
  }

  /**
   * The field that gives a target's strength. It is not reported as missing if another such field
   * was used, since that has an error already.
   */
  private static Field stated(Field target, String name) {
    boolean otherwise =
        List.of("reflection", "rcs", "power").stream().anyMatch(n -> target.get(n).isPresent());
    return otherwise
        ? target.get(name)
        : target.require(
            name,
            switch (name) {
              case "reflection" -> "is missing; give it, or use radar units and give rcs";
              case "power" -> "is missing; give it, or the scene's power for all targets";
              default -> "is missing; give the radar cross-section in m² or dBsm";
            });
  }

  private double strength(Field target) {
    String name = oneWay ? "power" : "rcs";
    Field field = defaultStrength == null ? stated(target, name) : target.get(name);
    double strength =
        field.number(
            oneWay ? Quantity.WATTS : Quantity.CROSS_SECTION,
            defaultStrength == null ? 1 : defaultStrength);
    if (field.isPresent() && strength <= 0) {
      field.reject(
          "out-of-range",
          "must be above 0; for decibels, write the unit, as in \"-10 "
              + (oneWay ? "dBm\"" : "dBsm\""));
    }
    // The scene's own power is checked with the scene.
    return strength > 0 ? strength : 1;
  }

  private static @Nullable Covariance uncertainty(Field deviation, Field covariance) {
    if (!deviation.isPresent()) {
      return covariance.optional(Values::covariance);
    }
    covariance.refuse("cannot be given together with positionStd; keep one");
    Point std =
        deviation.value() instanceof List
            ? Values.point(deviation)
            : new Point(1, 1, 1).times(deviation.number(Quantity.LENGTH, 0));
    Covariance result = Covariance.ofDeviations(std.x(), std.y(), std.z());
    if (std.x() < 0 || std.y() < 0 || std.z() < 0) {
      deviation.reject("out-of-range", "must not be negative");
    }
    if (!Double.isFinite(result.trace())) {
      deviation.reject("out-of-range", "is too large to square");
    }
    return result;
  }
}
