package capa.plots;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One pair of axes, and what is drawn on them.
 *
 * @param equalAxes whether a unit has the same length on both axes. This applies only to linear
 *     scales without a map
 */
public record Chart(
    String title, Scale x, Scale y, List<Series> series, @Nullable HeatMap map, boolean equalAxes) {
  public Chart(String title, Scale x, Scale y, List<Series> series, @Nullable HeatMap map) {
    this(title, x, y, series, map, false);
  }

  public Chart withEqualAxes() {
    return new Chart(title, x, y, series, map, true);
  }

  /** A series that accompanies the one before it shares that one's pen. */
  Pen pen(int index) {
    return new Pen(
        (int) series.stream().skip(1).limit(index).filter(s -> !s.accompanies()).count());
  }

  public static Chart of(String title, Scale x, Scale y, List<Series> series) {
    return new Chart(title, x, y, series, null);
  }
}
