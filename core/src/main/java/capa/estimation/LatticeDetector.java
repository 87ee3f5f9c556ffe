package capa.estimation;

import capa.model.Parameters;
import capa.scenario.Limits;
import capa.scenario.Notice;
import capa.scenario.Region;
import capa.scenario.RejectedException;
import capa.scene.Coherence;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Back-projects the residual on every point of a {@link BeamLattice}: slower than an FFT, but right
 * for any array.
 */
final class LatticeDetector implements Detector {

  /** A peak with this share of the strongest one's gain may be the better once both are refined. */
  static final double CONTENDING = 0.4;

  private static final int MAX_PEAKS = 4;

  /** A first look at so few frequencies finds a strong target at a fraction of the cost. */
  private static final int FIRST_FREQUENCIES = 3;

  /** That look is believed if its peak is this many times what noise would give. */
  private static final double CLEAR = 3;

  private final Models models;
  private final Resolution resolution;
  private final List<Point> points = new ArrayList<>();

  LatticeDetector(Models models, SearchRegion region) {
    this.models = models;
    resolution = Resolution.of(models.rough());
    Region box = region.box();
    long affordable = Limits.MAP_WORK / models.reception().sampleCount() / region.planes().size();
    for (Point plane : region.planes()) {
      Optional<List<Point>> lattice =
          region.confines()
              ? Optional.empty()
              : BeamLattice.everywhere(models.rough(), plane, region.nearestRange())
                  .filter(all -> all.size() <= affordable);
      if (lattice.isEmpty() && box != null) {
        lattice =
            BeamLattice.inBox(models.rough(), box, plane).filter(all -> all.size() <= affordable);
      }
      points.addAll(
          lattice.orElseThrow(
              () ->
                  new RejectedException(
                      new Notice(
                          "too-large",
                          "estimation.region",
                          "holds too many of this receiver's beams to search them all; "
                              + (box == null ? "give one" : "narrow it")
                              + ", or make a coordinate known"))));
    }
  }

  @Override
  public List<Point> peaks(Reception residual, boolean insist, double least) {
    int count = residual.frequencyCount();
    if (count > FIRST_FREQUENCIES && models.rough().excitation() == null) {
      Reception few =
          residual.at(
              IntStream.range(0, FIRST_FREQUENCIES)
                  .map(i -> (2 * i + 1) * count / (2 * FIRST_FREQUENCIES))
                  .toArray());
      Likelihood first =
          new Likelihood(
              few,
              Parameters.of(models.parameters().known(), Coherence.NONE, few.wavenumbers()),
              null);
      double[] gains = Scan.gains(first, points);
      double noise = few.energy() / few.sampleCount();
      if (Arrays.stream(gains).max().orElse(0)
          > CLEAR * noise * FalseAlarms.typicalPeak(points.size(), first.gainCount())) {
        return strongest(gains, noise * first.gainCount());
      }
    }
    return strongest(
        Scan.gains(models.rough().of(residual), points),
        residual.energy() / residual.sampleCount() * (models.rough().gainCount() - 1));
  }

  /** The highest points that are not on one another's peaks. */
  private List<Point> strongest(double[] gains, double background) {
    double highest = Arrays.stream(gains).max().orElse(0);
    double least = Math.min(highest, background + CONTENDING * (highest - background));
    List<Point> peaks = new ArrayList<>();
    for (int i :
        IntStream.range(0, gains.length)
            .filter(i -> gains[i] > 0 && gains[i] >= least)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -gains[i]))
            .toList()) {
      if (peaks.size() < MAX_PEAKS
          && peaks.stream()
              .allMatch(peak -> resolution.between(peak, points.get(i)) > Resolution.BEAM)) {
        peaks.add(points.get(i));
      }
    }
    return peaks;
  }

  @Override
  public boolean isExact() {
    return false;
  }

  /** As {@link GridDetector#cells}; no cell is larger than about a unit cube of the measure. */
  @Override
  public double cells(double level) {
    return points.size()
        * Math.pow(1 + Math.sqrt(level / Math.PI), models.parameters().coordinates());
  }
}
