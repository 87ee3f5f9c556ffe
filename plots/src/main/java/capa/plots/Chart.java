package capa.plots;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One pair of axes, and what is drawn on them. */
public record Chart(String title, Scale x, Scale y, List<Series> series, @Nullable HeatMap map) {
  public static Chart of(String title, Scale x, Scale y, List<Series> series) {
    return new Chart(title, x, y, series, null);
  }
}
