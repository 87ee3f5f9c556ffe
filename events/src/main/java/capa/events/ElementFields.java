package capa.events;

import capa.scene.ElementErrors;
import capa.scene.ElementPattern;
import capa.scene.PatternKind;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Reads and writes an array's {@code pattern}, {@code gain} and {@code errors}. */
final class ElementFields {
  private ElementFields() {}

  static ElementPattern pattern(Field array) {
    Field pattern = array.get("pattern");
    double gain = array.get("gain").number(Quantity.GAIN, 0);
    if (pattern.value() instanceof Map) {
      double exponent = pattern.only("cosine").require("cosine").number(Quantity.PLAIN, 0);
      return new ElementPattern(PatternKind.COSINE, exponent, gain);
    }
    String name = pattern.value() instanceof String text ? text.strip() : "";
    if (name.equalsIgnoreCase("dipole")) {
      return new ElementPattern(PatternKind.DIPOLE, 0, gain);
    }
    if (!name.equalsIgnoreCase("isotropic")) {
      pattern.expected("isotropic, dipole, or a power of the cosine such as {\"cosine\": 1}");
    }
    return new ElementPattern(PatternKind.ISOTROPIC, 0, gain);
  }

  /** Reads an array's errors, with a given reader for a length that is present. */
  static ElementErrors errors(Field array, ToDoubleFunction<Field> length) {
    Field errors = array.get("errors").only("gain", "phase", "position");
    Field position = errors.get("position");
    return new ElementErrors(
        errors.get("gain").number(Quantity.DECIBELS, 0),
        errors.get("phase").number(Quantity.ANGLE, 0),
        position.isPresent() ? length.applyAsDouble(position) : 0);
  }

  static Map<String, Object> write(ElementPattern pattern) {
    Object shape =
        switch (pattern.kind()) {
          case ISOTROPIC -> null;
          case DIPOLE -> pattern.kind();
          case COSINE -> TreeWriter.object("cosine", pattern.exponent());
        };
    return TreeWriter.object("pattern", shape, "gain", unlessZero(pattern.gain()));
  }

  static Map<String, Object> write(ElementErrors errors) {
    Map<String, Object> sizes =
        TreeWriter.object(
            "gain", unlessZero(errors.gain()),
            "phase", unlessZero(errors.phase()),
            "position", unlessZero(errors.position()));
    return TreeWriter.object("errors", errors.isNone() ? null : sizes);
  }

  private static @Nullable Double unlessZero(double value) {
    return value == 0 ? null : Double.valueOf(value);
  }
}
