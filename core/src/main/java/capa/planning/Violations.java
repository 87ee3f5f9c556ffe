package capa.planning;

import capa.model.ArrayGeometry;
import capa.model.Coverage;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Interval;
import capa.scene.PatternKind;
import capa.scene.Plane;
import capa.scene.Point;
import capa.scene.Pose;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Collects the errors found so far, and holds the checks that many fields share. Each check returns
 * whether it passed.
 */
final class Violations {
  /** Coordinates beyond this many metres leave too few digits for the phase. */
  private static final double MAX_COORDINATE = 1e7;

  /** Points nearer to each other than this many wavelengths count as one. */
  static final double COINCIDENT = 1e-6;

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

  boolean positive(String field, double value, double min, double max) {
    return finite(field, value)
        && require(value > 0, "not-positive", field, "must be above zero, but is %s", value)
        && require(
            value >= min && value <= max,
            "out-of-range",
            field,
            "must be from %s to %s, but is %s",
            min,
            max,
            value);
  }

  boolean between(String field, @Nullable Integer value, int min, int max) {
    return value == null
        || require(
            value >= min && value <= max,
            "out-of-range",
            field,
            "must be from %d to %d, but is %d",
            min,
            max,
            value);
  }

  boolean coordinates(String field, double... values) {
    if (!finite(field, values)) {
      return false;
    }
    for (double value : values) {
      if (Math.abs(value) > MAX_COORDINATE) {
        return require(
            false,
            "out-of-range",
            field,
            "must be within %s m of the origin, but holds %s",
            MAX_COORDINATE,
            value);
      }
    }
    return true;
  }

  /** Checks that a point lies in front of every rectangle. */
  boolean inFront(String field, Point point, Map<String, ArrayGeometry> arrays) {
    if (!coordinates(field, point.toArray())) {
      return false;
    }
    for (Map.Entry<String, ArrayGeometry> entry : arrays.entrySet()) {
      ArrayGeometry array = entry.getValue();
      if (!array.isVisible(point)) {
        return array.aperture().pose().equals(Pose.DEFAULT)
            ? require(
                false,
                "behind-aperture",
                field,
                "z must be above 0, in front of the apertures' plane, but is %s m",
                point.z())
            : require(
                false,
                "behind-aperture",
                field,
                "must be in front of %s, on the side that %s.facing points to, but is %.4g m behind it",
                entry.getKey(),
                entry.getKey(),
                0 - array.depth(point));
      }
    }
    return true;
  }

  /**
   * Checks that a point lies in front of every rectangle, on no element, and within the patterns.
   */
  boolean clearOfArrays(String field, Point point, Map<String, ArrayGeometry> arrays) {
    return inFront(field, point, arrays)
        && arrays.entrySet().stream()
            .allMatch(
                entry ->
                    entry.getValue().isRectangle()
                        || require(
                            entry.getValue().clearance(point).length()
                                > COINCIDENT * entry.getValue().wavelength(),
                            "on-element",
                            field,
                            "lies on an element of %s, where the field has no value; move it",
                            entry.getKey()))
        && arrays.entrySet().stream()
            .allMatch(entry -> lit(field, point, entry.getKey(), entry.getValue()));
  }

  private boolean lit(String field, Point point, String name, ArrayGeometry array) {
    boolean dipole = array.aperture().pattern().kind() == PatternKind.DIPOLE;
    return require(
        Coverage.lights(array, point),
        "outside-pattern",
        field,
        "lies %s the elements of %s, where %s.pattern is zero; move it, or change %s.%s",
        dipole ? "on the axis of" : "beside or behind",
        name,
        name,
        name,
        dipole ? "up" : "facing");
  }

  /** Checks that some frequencies make a valid band. */
  boolean frequencies(String field, List<Double> frequencies) {
    if (!require(
            !frequencies.isEmpty() && frequencies.size() <= Limits.FREQUENCIES,
            "out-of-range",
            field,
            "has %d frequencies, but needs 1 to %d",
            frequencies.size(),
            Limits.FREQUENCIES)
        || !frequencies.stream().allMatch(frequency -> finite(field, frequency))) {
      return false;
    }
    double lowest = Collections.min(frequencies);
    return require(
            lowest > 0,
            "not-positive",
            field,
            "reaches down to %.6g Hz, but every frequency must be above zero",
            lowest)
        && positive(field, Collections.max(frequencies), 1, 1e16)
        && require(
            Set.copyOf(frequencies).size() == frequencies.size(),
            "repeated-frequency",
            field,
            "holds a frequency twice; each must differ from the others");
  }

  void add(Notice error) {
    errors.add(error);
  }

  void appliesIf(boolean applies, String field, String setting) {
    require(applies, "does-not-apply", field, "applies only to %s", setting);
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

  /** Checks a map, all of whose corners must be in front of these arrays. */
  void plane(String field, @Nullable Plane plane, Map<String, ArrayGeometry> arrays) {
    if (plane != null
        && require(
            plane.horizontal() != plane.vertical(),
            "empty-region",
            field,
            "must span two different axes")
        && ascending("empty-region", field, plane.horizontalSpan())
        && ascending("empty-region", field, plane.verticalSpan())
        && require(
            Math.min(plane.rows(), plane.columns()) >= 2
                && (long) plane.rows() * plane.columns() <= Limits.MAP_POINTS,
            "out-of-range",
            field,
            "has %d × %d points, but needs at least 2 × 2 and at most %d in all",
            plane.columns(),
            plane.rows(),
            Limits.MAP_POINTS)) {
      for (int corner = 0; corner < 4; corner++) {
        if (!inFront(
            field,
            plane.point(corner / 2 * (plane.rows() - 1), corner % 2 * (plane.columns() - 1)),
            arrays)) {
          return;
        }
      }
    }
  }
}
