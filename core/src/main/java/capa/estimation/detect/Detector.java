package capa.estimation.detect;

import capa.estimation.findings.Finding;
import capa.model.Measurements;
import capa.model.SignalModel;
import capa.parallel.Progress;
import capa.quadrature.Grid;
import capa.scene.Point;
import java.util.List;

/** Finds where the matched filter of an echo peaks, anywhere in a blind search's region. */
public interface Detector {
  /** An even grid with more nodes than this has too many beams to try one by one. */
  int MAX_NODES_WITHOUT_FFT = 1024;

  /**
   * The FFT on an even grid, where that suffices or nothing else is affordable; otherwise a
   * lattice.
   */
  static Detector of(SignalModel model, BlindRegion region, Progress progress) {
    boolean even =
        model.data().channels().nodes() instanceof Grid grid
            && Math.min(grid.x().size(), grid.y().size()) > 1
            && model.excitation() == null;
    boolean plain = model.data().frequencyCount() == 1 && model.parameters().known().isEmpty();
    return even && (plain || model.data().channels().count() > MAX_NODES_WITHOUT_FFT)
        ? new FftDetector(model, region)
        : new LatticeDetector(model, region, progress);
  }

  /**
   * The highest peak, and any others that might prove as high once they are fitted.
   *
   * @param minPower peaks that could not reach this may be left out; 0 asks for the highest anyway
   */
  List<Point> peaks(Measurements echo, double minPower);

  /** The same from a quicker search, which only finds what is strong. */
  default List<Point> strongPeaks(Measurements echo, double minPower) {
    return peaks(echo, minPower);
  }

  /** The size of the search along each of its dimensions, in the metric of {@link Resolution}. */
  double[] extents();

  /** What the search itself cannot rule out. */
  List<Finding> findings();
}
