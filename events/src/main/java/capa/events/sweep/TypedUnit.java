package capa.events.sweep;

import capa.events.Quantity;
import java.util.List;

/**
 * The unit in which a value was typed, so that a plot's axis can be in it too.
 *
 * @param name empty for a bare number
 * @param size the unit's size in SI units. For a unit such as dBm, it is the value of 0 dB
 * @param decibels whether it counts decibels over {@code size}
 */
public record TypedUnit(String name, double size, boolean decibels) {
  public static final TypedUnit BARE = new TypedUnit("", 1, false);

  /** The unit of the first value that has one. */
  public static TypedUnit of(List<Object> written) {
    for (Object value : written) {
      for (Quantity quantity : Quantity.values()) {
        if (quantity.isUnitOf(value)) {
          String name =
              value.toString().strip().replaceFirst("^[-+−\\d.,]+([eE][-+−]?\\d+)?\\h*", "");
          double zero = quantity.toSi("0 " + name);
          return new TypedUnit(name, zero > 0 ? zero : quantity.toSi("1 " + name), zero > 0);
        }
      }
    }
    return BARE;
  }

  public double fromSi(double value) {
    return decibels ? 10 * Math.log10(value / size) : value / size;
  }

  /** The name of this unit or, for a bare number, the field's default unit. */
  public String nameOr(String usual) {
    return name.isEmpty() ? usual : name.replace("^2", "²");
  }
}
