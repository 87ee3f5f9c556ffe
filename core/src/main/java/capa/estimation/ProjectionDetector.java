package capa.estimation;

import capa.imaging.BackProjection;
import capa.imaging.Box;
import capa.imaging.DefaultRegion;
import capa.imaging.PeakSearch;
import capa.imaging.PeakSearch.Peak;
import capa.imaging.Samples;
import capa.imaging.Sharpness;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.parallel.Progress;
import capa.scenario.Region;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the peaks of a recording by back-projection. A target outside the region leaves side lobes
 * and grating lobes inside it, so the surroundings get a quicker look too.
 */
final class ProjectionDetector implements Detector {
  /** A peak outside must be this many times the one inside, or the region's is preferred. */
  private static final double CLEARLY_STRONGER = 2;

  /** A peak under this many times what noise often reaches will not be taken for a target. */
  private static final double FAINT = 1.25;

  /**
   * Two places whose responses correlate by this much, squared, are easily taken for each other.
   */
  private static final double ALIKE = 0.9;

  /** An echo that differs by this share of its peak's gain has the same peak. */
  private static final double UNCHANGED = 0.1;

  /**
   * A peak that keeps this share of its gain when a stronger target is removed was not its lobe.
   */
  private static final double STILL_THERE = 0.7;

  /** Only peaks of this many times what noise reaches are kept for later. */
  private static final double PROMINENT = 5;

  /** A peak with this share of an echo stands out in any blurred image, as would a higher one. */
  private static final double EVIDENT = 0.1;

  /** An echo and its strongest peak. */
  private record Look(ComplexMatrix echo, Peak best) {}

  private final Models models;
  private final Samples layout;
  private final Box box;
  private final PeakSearch inside;
  private final PeakSearch quick;
  private final Progress progress;
  private final List<List<Point>> lookalikes = new ArrayList<>();
  private @Nullable PeakSearch outside;
  private @Nullable Look last;
  private List<Peak> runnersUp = List.of();
  private int looks;

  /** No peak outside is stronger than this, unless the echo has grown since. */
  private double outsideGain = Double.POSITIVE_INFINITY;

  ProjectionDetector(Models models, SearchRegion region, Progress progress) {
    this.models = models;
    this.progress = progress;
    layout = Sampling.of(models.searched());
    Region given = region.box();
    box = given == null ? usual(region.planes().get(0)) : Box.of(given);
    inside = new PeakSearch(layout, box, PeakSearch.THOROUGH);
    quick = new PeakSearch(layout, box, PeakSearch.GLANCE);
  }

  private Box usual(Point plane) {
    return DefaultRegion.of(layout, models.parameters().known(), plane);
  }

  /** The box with half its size again on each side, and all that is searched by default. */
  private PeakSearch outside() {
    if (outside == null) {
      Point margin = box.high().minus(box.low()).times(0.5);
      Box usual = usual(box.low());
      Box wide =
          Box.around(
              List.of(box.low().minus(margin), box.high().plus(margin), usual.low(), usual.high()));
      outside =
          new PeakSearch(
              layout,
              DefaultRegion.onOneSide(layout.channels(), wide, box.centre()),
              PeakSearch.GLANCE,
              point -> !box.contains(point));
    }
    return outside;
  }

  @Override
  public List<Point> peaks(Reception residual, boolean insist, double least) {
    Samples samples = layout.with(Stacks.of(residual.samples()));
    if (last == null
        || samples.values().plus(-1, last.echo).normSquared() > UNCHANGED * last.best.gain()) {
      last = find(samples);
    }
    return last.best.gain() > 0 ? List.of(last.best.position()) : List.of();
  }

  @Override
  public List<Point> glance(Reception echo) {
    Samples samples = layout.with(Stacks.of(echo.samples()));
    return quick.peaks(samples, Progress.NONE, "").stream().limit(1).map(Peak::position).toList();
  }

  /** The last image's other peaks that are still there, which saves an image for each. */
  private List<Peak> standing(Samples samples) {
    double[] gains = BackProjection.gains(samples, runnersUp.stream().map(Peak::position).toList());
    return IntStream.range(0, gains.length)
        .filter(i -> gains[i] > STILL_THERE * runnersUp.get(i).gain())
        .mapToObj(i -> new Peak(runnersUp.get(i).position(), gains[i]))
        .toList();
  }

  /** The first look at a large region is a glance, which is enough if it finds a peak this high. */
  private List<Peak> imaged(Samples samples, double evident, String stage) {
    if (last == null && !inside.isSharp() && quick.isComplete()) {
      List<Peak> peaks = quick.peaks(samples, Progress.NONE, stage);
      if (peaks.get(0).gain() > evident) {
        return peaks;
      }
    }
    return inside.peaks(samples, progress, stage);
  }

  private Look find(Samples samples) {
    double energy = samples.values().normSquared();
    double noisePeak =
        energy
            / samples.values().re().length
            * FalseAlarms.typicalPeak((long) cells(1), samples.sets());
    if (last != null && energy > last.echo.normSquared()) {
      outsideGain = Double.POSITIVE_INFINITY;
    }
    String stage = "search pass " + ++looks;
    List<Peak> peaks = standing(samples);
    if (peaks.isEmpty()) {
      peaks = imaged(samples, Math.max(EVIDENT * energy, PROMINENT * noisePeak), stage);
      runnersUp =
          peaks.stream().skip(1).filter(peak -> peak.gain() > PROMINENT * noisePeak).toList();
    }
    Peak best = peaks.get(0);
    runnersUp =
        runnersUp.stream().filter(peak -> !peak.position().equals(best.position())).toList();
    if (best.gain() > FAINT * noisePeak
        && CLEARLY_STRONGER * best.gain() < Math.min(energy, outsideGain)) {
      List<Peak> others = outside().peaks(samples, Progress.NONE, stage);
      outsideGain = others.isEmpty() ? 0 : others.get(0).gain();
      if (outsideGain > CLEARLY_STRONGER * best.gain()) {
        return new Look(samples.values(), others.get(0));
      }
    }
    Sharpness sharpness = new Sharpness(layout);
    peaks.stream()
        .map(Peak::position)
        .filter(other -> sharpness.between(best.position(), other) > 2 * Sharpness.BEAM)
        .filter(other -> layout.likeness(best.position(), other) > ALIKE)
        .forEach(other -> lookalikes.add(List.of(best.position(), other)));
    return new Look(samples.values(), best);
  }

  /** An unknown delay is still to be found. */
  @Override
  public boolean isExact() {
    return !models.parameters().hasDelay();
  }

  /** As {@link GridDetector#cells}. */
  @Override
  public double cells(double level) {
    return inside.volume() * Math.pow(1 + Math.sqrt(level / Math.PI), box.free().size());
  }

  @Override
  public void warn(EstimateWarnings warnings, List<Point> found) {
    if (!inside.isComplete()) {
      warnings.add(
          "region-too-large",
          "estimation.region",
          "holds too many beams to try them all, so a target may have been missed; narrow it, or make a coordinate known");
    }
    Sharpness sharpness = new Sharpness(layout);
    lookalikes.stream()
        .filter(
            pair ->
                found.stream().anyMatch(at -> sharpness.between(at, pair.get(0)) < Sharpness.BEAM))
        .findFirst()
        .ifPresent(
            pair ->
                warnings.add(
                    "grating-lobes",
                    "estimation.region",
                    "holds places that these channels and frequencies can hardly tell apart, such as %s and %s, so a target may be at the wrong one; narrow it",
                    EstimateWarnings.place(pair.get(0)),
                    EstimateWarnings.place(pair.get(1))));
  }
}
