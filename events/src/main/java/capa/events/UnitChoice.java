package capa.events;

import capa.scene.Units;
import java.util.ArrayList;
import java.util.List;

/**
 * Infers a scenario's system of units. The first field that belongs to one system decides, and each
 * field of the other system is rejected.
 */
final class UnitChoice {
  private final Units units;

  private record Indicator(Field field, Units units) {}

  UnitChoice(Field root, List<Field> targets, boolean oneWay) {
    List<Indicator> indicators = indicators(root, targets, oneWay);
    boolean radarByDefault = root.get("snr").isPresent();
    units =
        indicators.isEmpty()
            ? radarByDefault ? Units.RADAR : Units.PAPER
            : indicators.get(0).units();
    for (Indicator indicator : indicators) {
      if (indicator.units() != units) {
        indicator.field().reject("mixed-units", mixed(indicators.get(0).field().path()));
      }
    }
  }

  Units units() {
    return units;
  }

  /** Reads the power, which is 1 if the field is absent. */
  double power(Field field) {
    return units == Units.RADAR ? watts(field) : field.number(Quantity.POWER, 1);
  }

  double noise(Field field) {
    return units == Units.RADAR ? watts(field) : field.number(Quantity.NOISE, 0);
  }

  private static double watts(Field field) {
    double watts = field.number(Quantity.WATTS, 1);
    if (watts < 0 && !Quantity.WATTS.isUnitOf(field.value())) {
      field.reject(
          "out-of-range",
          "is negative, but a bare number is in W; did you mean \"" + field.text() + " dBm\"?");
    }
    return watts;
  }

  private static List<Indicator> indicators(Field root, List<Field> targets, boolean oneWay) {
    List<Indicator> indicators = new ArrayList<>();
    if (oneWay) {
      indicators.add(new Indicator(root.get("link"), Units.RADAR));
    }
    for (Field target : targets) {
      indicators.add(new Indicator(target.get("reflection"), Units.PAPER));
      indicators.add(new Indicator(target.get("rcs"), Units.RADAR));
      indicators.add(new Indicator(target.get("phase"), Units.RADAR));
    }
    for (Field level : List.of(root.get("power"), root.get("noise"))) {
      if (Quantity.WATTS.isUnitOf(level.value())) {
        indicators.add(new Indicator(level, Units.RADAR));
      } else if (Quantity.POWER.isUnitOf(level.value()) || Quantity.NOISE.isUnitOf(level.value())) {
        indicators.add(new Indicator(level, Units.PAPER));
      }
    }
    return indicators.stream().filter(indicator -> indicator.field().isPresent()).toList();
  }

  private String mixed(String chooser) {
    return units == Units.PAPER
        ? "belongs to radar units, but "
            + chooser
            + " chose the paper's: reflection, power in A² and noise in V²/m². Use one system throughout"
        : "belongs to the paper's units, but "
            + chooser
            + " chose radar units: "
            + (chooser.equals("link") ? "each target's power" : "rcs")
            + " and phase, with power and noise in W or dBm. Use one system throughout";
  }
}
