package capa.estimation;

import capa.scene.Point;
import java.util.List;

/** Finds where the rough likelihood of one more target peaks, anywhere in a search's region. */
interface Detector {

  /** Even grids with so many nodes have too many beams to try one by one. */
  int MAX_NODES_WITHOUT_FFT = 1024;

  /**
   * By FFT on an even grid where that suffices or nothing else is affordable, and by
   * back-projection elsewhere.
   */
  static Detector of(Models models, SearchRegion region) {
    Reception reception = models.reception();
    boolean even =
        reception.grid().filter(grid -> Math.min(grid.x().size(), grid.y().size()) > 1).isPresent()
            && models.rough().excitation() == null;
    boolean plain = reception.frequencyCount() == 1 && models.parameters().known().isEmpty();
    return even && (plain || reception.nodes().count() > MAX_NODES_WITHOUT_FFT)
        ? new GridDetector(models, region)
        : new LatticeDetector(models, region);
  }

  /**
   * The strongest peak, and any that might be as good; unless {@code insist}, only if it could
   * explain {@code least}.
   */
  List<Point> peaks(Reception residual, boolean insist, double least);

  /** The strongest peak of another echo, if it is plain to see. */
  default List<Point> glance(Reception echo) {
    return peaks(echo, false, 0);
  }

  /** Whether each peak is already the best of its lobes, and refined. */
  boolean isExact();

  /** About how many maxima the rough likelihood of noise has, for each e^(−level) of chance. */
  double cells(double level);

  /** Adds what the search itself cannot rule out, having found these targets. */
  default void warn(EstimateWarnings warnings, List<Point> found) {}
}
