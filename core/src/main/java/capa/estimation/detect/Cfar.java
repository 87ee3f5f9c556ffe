package capa.estimation.detect;

import capa.model.Beamformer;
import capa.model.Resolution;
import capa.model.SignalModel;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.hipparchus.distribution.continuous.GammaDistribution;

/**
 * Measures the clutter round a point in the image of a residual, as an ordered-statistic CFAR
 * detector does (Rohling, 1983). A level is given as a ratio to that of white noise of the same
 * energy, and is 1 unless it is higher by more than chance.
 */
public final class Cfar {
  /** The reference cells reach this many beams to each side. */
  private static final double WINDOW = 4;

  private static final int CELLS = 128;

  /** This rank still sees clutter that fills only a part of the window. */
  private static final double UPPER_QUARTILE = 0.75;

  /** White noise gives a ratio above this too rarely to matter. */
  private static final double CLUTTERED = 1.7;

  private final SignalModel residual;
  private final Resolution resolution;
  private final Beamformer beamformer;
  private final double variance;
  private final Map<Point, Double> ratios = new HashMap<>();

  public Cfar(SignalModel residual, Resolution resolution, double variance) {
    this.residual = residual;
    this.resolution = resolution;
    this.variance = variance;
    beamformer = new Beamformer(residual);
  }

  /** The clutter in the volume round a point. */
  public double ratio(Point point) {
    return ratios.computeIfAbsent(
        point, at -> ratio(at, steps(at), CELLS, UPPER_QUARTILE, CLUTTERED));
  }

  /**
   * The greatest of that and of the clutter along each axis of the beam. A wall, or antennas in the
   * wrong order, make a ridge of peaks that the volume does not show.
   */
  public double greatestRatio(Point point) {
    // A line holds fewer independent cells than the volume, so it is longer and must show more.
    return steps(point).stream()
        .mapToDouble(
            step -> ratio(point, List.of(step.times(3)), CELLS / 4, 0.5, CLUTTERED * CLUTTERED))
        .reduce(ratio(point), Math::max);
  }

  private List<Point> steps(Point point) {
    return resolution.steps(point, residual.parameters().freeAxes());
  }

  private double ratio(Point point, List<Point> steps, int cells, double rank, double least) {
    SplittableRandom random = new SplittableRandom(cells);
    List<Point> reference = new ArrayList<>();
    for (int i = 0; i < cells; i++) {
      Point cell = point;
      for (Point step : steps) {
        cell = cell.plus(step.times(WINDOW * Resolution.BEAM * random.nextDouble(-1, 1)));
      }
      // Currents are known only on the side that their aperture faces.
      reference.add(residual.isVisible(cell) ? cell : point);
    }
    double[] power = beamformer.power(reference);
    Arrays.sort(power);
    int gains = (residual.parameters().hasDelay() ? residual.incoherent() : residual).gainCount();
    double ratio =
        power[(int) (rank * cells)]
            / variance
            / new GammaDistribution(gains, 1).inverseCumulativeProbability(rank);
    return ratio > least ? ratio : 1;
  }
}
