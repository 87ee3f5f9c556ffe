package capa.geometry;

import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The errors found so far, with the tests that many fields share. Each test says whether it passed.
 */
final class Findings {
  /** Coordinates beyond this many metres leave too few digits for the phase. */
  private static final double FARTHEST = 1e7;

  private final List<Notice> errors = new ArrayList<>();

  @SuppressWarnings("AnnotateFormatMethod")
  boolean require(
      boolean condition, String code, String field, String format, Object... arguments) {
    if (!condition) {
      errors.add(Notice.of(code, field, format, arguments));
    }
    return condition;
  }

  boolean finite(String field, double... values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return require(false, "not-finite", field, "must be finite, but holds %s", value);
      }
    }
    return true;
  }

  boolean positive(String field, double value, double least, double most) {
    return finite(field, value)
        && require(value > 0, "not-positive", field, "must be above zero, but is %s", value)
        && require(
            value >= least && value <= most,
            "out-of-range",
            field,
            "must be from %s to %s, but is %s",
            least,
            most,
            value);
  }

  boolean between(String field, @Nullable Integer value, int least, int most) {
    return value == null
        || require(
            value >= least && value <= most,
            "out-of-range",
            field,
            "must be from %d to %d, but is %d",
            least,
            most,
            value);
  }

  boolean coordinates(String field, double... values) {
    if (!finite(field, values)) {
      return false;
    }
    for (double value : values) {
      if (Math.abs(value) > FARTHEST) {
        return require(
            false,
            "out-of-range",
            field,
            "must be within %s m of the origin, but holds %s",
            FARTHEST,
            value);
      }
    }
    return true;
  }

  boolean inFront(String field, Point point) {
    return coordinates(field, point.toArray())
        && require(
            point.z() > 0,
            "behind-aperture",
            field,
            "z must be above 0, in front of the apertures' plane, but is %s m",
            point.z());
  }

  boolean ascending(String code, String field, Interval span) {
    return coordinates(field, span.min(), span.max())
        && require(
            span.length() > 0,
            code,
            field,
            "is empty: [%s, %s] must run from a lower to a higher value",
            span.min(),
            span.max());
  }

  boolean isEmpty() {
    return errors.isEmpty();
  }

  void throwIfAny() {
    if (!isEmpty()) {
      throw new RejectedException(errors);
    }
  }
}
