package capa.planning;

import capa.scene.ElementErrors;
import capa.scene.ElementPattern;
import capa.scene.PatternKind;

/** Checks the pattern and the errors of an array's elements. {@code name} is tx or rx. */
record ElementCheck(String name, Violations violations) {
  /** The beam of such an element is under 10° wide. A narrower one is an array of its own. */
  private static final double MAX_EXPONENT = 100;

  private static final double MAX_DECIBELS = 100;
  private static final double MAX_DEGREES = 360;
  private static final double MAX_METRES = 1e7;

  /** Tells whether the pattern is valid. */
  boolean pattern(ElementPattern pattern) {
    boolean shaped =
        pattern.kind() == PatternKind.COSINE
            ? within(".pattern.cosine", pattern.exponent(), 0, MAX_EXPONENT, "")
            : violations.require(
                pattern.exponent() == 0,
                "does-not-apply",
                name + ".pattern",
                "has an exponent, which applies only to a cosine pattern");
    return within(".gain", pattern.gain(), -MAX_DECIBELS, MAX_DECIBELS, " dBi") && shaped;
  }

  void errors(ElementErrors errors) {
    deviation(".errors.gain", errors.gain(), MAX_DECIBELS, " dB");
    deviation(".errors.phase", errors.phase(), MAX_DEGREES, "°");
    deviation(".errors.position", errors.position(), MAX_METRES, " m");
  }

  private void deviation(String field, double size, double max, String unit) {
    if (violations.require(
        !(size < 0),
        "out-of-range",
        name + field,
        "is %s%s, but a standard deviation cannot be negative",
        size,
        unit)) {
      within(field, size, 0, max, unit);
    }
  }

  private boolean within(String field, double value, double min, double max, String unit) {
    return violations.finite(name + field, value)
        && violations.require(
            value >= min && value <= max,
            "out-of-range",
            name + field,
            "must be from %.0f to %.0f%s, but is %s",
            min,
            max,
            unit,
            value);
  }
}
