package capa.events;

import capa.scene.Units;
import java.util.ArrayList;
import java.util.List;

/**
 * A scenario's system of units. The first field that belongs to one system chooses it, and each
 * field of the other is refused.
 */
final class UnitChoice {
  private final Units units;

  private record Clue(Field field, Units units) {}

  UnitChoice(Field root, List<Field> targets, boolean oneWay) {
    List<Clue> clues = clues(root, targets, oneWay);
    boolean radarByDefault = root.get("snr").isPresent();
    units = clues.isEmpty() ? radarByDefault ? Units.RADAR : Units.PAPER : clues.get(0).units();
    for (Clue clue : clues) {
      if (clue.units() != units) {
        clue.field().reject("mixed-units", mixed(clues.get(0).field().path()));
      }
    }
  }

  Units units() {
    return units;
  }

  /** 1 if absent. */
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

  private static List<Clue> clues(Field root, List<Field> targets, boolean oneWay) {
    List<Clue> clues = new ArrayList<>();
    if (oneWay) {
      clues.add(new Clue(root.get("link"), Units.RADAR));
    }
    for (Field target : targets) {
      clues.add(new Clue(target.get("reflection"), Units.PAPER));
      clues.add(new Clue(target.get("rcs"), Units.RADAR));
      clues.add(new Clue(target.get("phase"), Units.RADAR));
    }
    for (Field level : List.of(root.get("power"), root.get("noise"))) {
      if (Quantity.WATTS.isUnitOf(level.value())) {
        clues.add(new Clue(level, Units.RADAR));
      } else if (Quantity.POWER.isUnitOf(level.value()) || Quantity.NOISE.isUnitOf(level.value())) {
        clues.add(new Clue(level, Units.PAPER));
      }
    }
    return clues.stream().filter(clue -> clue.field().isPresent()).toList();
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
