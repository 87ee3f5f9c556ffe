package capa.estimation.detect;

import capa.estimation.findings.Diagnosis;
import capa.estimation.findings.Finding;
import capa.imaging.AntennaLayout;
import capa.imaging.Box;
import capa.imaging.Peak;
import capa.imaging.PeakSearch;
import capa.imaging.SearchVolume;
import capa.model.Measurements;
import capa.model.SignalModel;
import capa.parallel.Progress;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Images the region on a lattice, which is slower than an FFT but suits any antennas. A target
 * outside the region leaves side lobes and grating lobes inside it, so the rest of space is imaged
 * too.
 */
final class LatticeDetector implements Detector {
  /** A peak outside the region must be this many times the one inside, or that is preferred. */
  private static final double CLEARLY_STRONGER = 2;

  /** An echo that differs by under this share of its peak's power has the same peak. */
  private static final double UNCHANGED = 0.1;

  /**
   * A peak that keeps this share of its power when a stronger target is removed was not its lobe.
   */
  private static final double STILL_THERE = 0.7;

  private final SignalModel model;
  private final Progress progress;
  private final List<PeakSearch> thorough;
  private final List<PeakSearch> quick;

  private final List<SearchVolume> elsewhere = new ArrayList<>();
  private @Nullable List<PeakSearch> outside;

  /** The last echo that was searched, its peaks in the region, and the highest anywhere. */
  private @Nullable Measurements last;

  private List<Peak> inside = List.of();
  private List<Peak> peaks = List.of();
  private int passes;

  /** No peak outside is higher than this, unless the echo has grown since it was measured. */
  private double outsidePower = Double.POSITIVE_INFINITY;

  LatticeDetector(SignalModel model, BlindRegion region, Progress progress) {
    this.model = model;
    this.progress = progress;
    AntennaLayout layout = new AntennaLayout(model.data().channels(), model.parameters());
    List<SearchVolume> volumes = new ArrayList<>();
    for (Point plane : region.planes()) {
      Box given = region.box();
      Box box =
          given != null
              ? given.onPlane(model.parameters(), plane)
              : region.recording() ? layout.interior(plane).orElse(null) : null;
      SearchVolume all = layout.everywhere(plane, box).where(model::isVisible);
      if (box == null
          || (!region.recording() && new PeakSearch(model, all, PeakSearch.THOROUGH).isSharp())) {
        volumes.add(all);
      } else {
        volumes.add(SearchVolume.of(box).where(model::isVisible));
        elsewhere.add(all.where(point -> !box.contains(point)));
      }
    }
    thorough = searches(volumes, PeakSearch.THOROUGH);
    quick = searches(volumes, PeakSearch.QUICK);
  }

  private List<PeakSearch> searches(List<SearchVolume> volumes, double effort) {
    return volumes.stream().map(volume -> new PeakSearch(model, volume, effort)).toList();
  }

  @Override
  public List<Point> peaks(Measurements echo, double minPower) {
    double change = last == null ? Double.POSITIVE_INFINITY : echo.plus(-1, last).energy();
    // Removing targets changes an echo by less than its energy, so a greater change is another
    // echo.
    boolean another = last == null || change > last.energy();
    inside = another ? List.of() : inside;
    if (another || peaks.isEmpty() || change > UNCHANGED * peaks.get(0).power()) {
      if (another || echo.energy() > Objects.requireNonNull(last).energy()) {
        outsidePower = Double.POSITIVE_INFINITY;
        thorough.forEach(PeakSearch::forget);
      }
      // Once a target outside has been taken away, even a low peak inside is still the highest
      // there.
      List<Peak> remaining = remaining(echo, peaks.equals(inside) ? minPower : 0);
      inside = remaining.isEmpty() ? imaged(echo, minPower) : remaining;
      peaks = withOutside(echo, minPower);
      last = echo;
    }
    return PeakSearch.contenders(peaks);
  }

  @Override
  public List<Point> strongPeaks(Measurements echo, double minPower) {
    return PeakSearch.contenders(search(quick, one -> one.peaks(echo, minPower, done -> {})));
  }

  /** The last image's peaks that are still there and well above the noise, which saves an image. */
  private List<Peak> remaining(Measurements echo, double minPower) {
    List<Point> points = inside.stream().map(Peak::position).toList();
    List<Peak> now = Peak.at(points, model.of(echo));
    return IntStream.range(0, now.size())
        .filter(
            i ->
                now.get(i).power()
                    > Math.max(STILL_THERE * inside.get(i).power(), CLEARLY_STRONGER * minPower))
        .mapToObj(now::get)
        .sorted(Peak.STRONGEST_FIRST)
        .toList();
  }

  private List<Peak> imaged(Measurements echo, double minPower) {
    String stage = "search pass " + ++passes;

    return search(
        thorough, one -> one.remainingPeaks(echo, minPower, done -> progress.report(stage, done)));
  }

  private List<Peak> withOutside(Measurements echo, double minPower) {
    double least = CLEARLY_STRONGER * (inside.isEmpty() ? 0 : inside.get(0).power());
    if (elsewhere.isEmpty() || least >= Math.min(echo.energy(), outsidePower)) {
      return inside;
    }
    if (outside == null) {
      outside = searches(elsewhere, PeakSearch.QUICK);
    }
    List<Peak> others =
        search(outside, one -> one.peaks(echo, Math.max(least, minPower), done -> {}));
    double highest = others.isEmpty() ? 0 : others.get(0).power();
    outsidePower = outside.stream().mapToDouble(PeakSearch::missedPower).reduce(highest, Math::max);
    return highest > least ? List.of(others.get(0)) : inside;
  }

  private static List<Peak> search(
      List<PeakSearch> searches, Function<PeakSearch, List<Peak>> peaks) {
    return searches.stream()
        .flatMap(peaks.andThen(List::stream))
        .sorted(Peak.STRONGEST_FIRST)
        .toList();
  }

  @Override
  public double[] extents() {
    return PeakSearch.extents(thorough);
  }

  @Override
  public List<Finding> findings() {
    return thorough.stream().allMatch(PeakSearch::isComplete)
        ? List.of()
        : List.of(Diagnosis.REGION_TOO_LARGE.of());
  }
}
