package capa.estimation.findings;

import capa.scenario.Notice;
import capa.scene.Point;
import java.util.List;
import java.util.Locale;

/**
 * One reason not to trust an estimation.
 *
 * @param subject what fills the gap in the diagnosis's field, such as the index of a target
 * @param details the values for the diagnosis's message
 */
public record Finding(Diagnosis diagnosis, Object subject, List<Object> details) {
  /** The warning that a user reads. */
  public Notice notice() {
    return diagnosis.notice(
        subject,
        details.stream()
            .map(detail -> detail instanceof Point point ? text(point) : detail)
            .toArray());
  }

  private static String text(Point point) {
    return String.format(Locale.ROOT, "(%.4g, %.4g, %.4g) m", point.x(), point.y(), point.z());
  }
}
