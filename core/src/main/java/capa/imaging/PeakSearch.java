package capa.imaging;

import capa.parallel.Progress;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Finds the strongest point in a box, for any echo on one set of channels.
 *
 * <p>Where imaging the whole box sharply would cost too much, it is imaged in a blurred {@link
 * View}, and the best peaks are followed through ever sharper ones.
 */
public final class PeakSearch {
  /** The samples added for one image of a region: about a third of a second of one core. */
  public static final double THOROUGH = 1.5e9;

  /** For a look that only needs to find what is strong. */
  public static final double GLANCE = THOROUGH / 10;

  /** Where no view is blurred enough, the effort may be this many times what was asked. */
  private static final double OVERRUN = 8;

  private static final double MAX_POINTS = 1e6;

  /** A peak that is followed has stood out through as few channels already. */
  private static final int FOLLOWING_CHANNELS = 2048;

  private static final int FOLLOWED = 8;

  /** Peaks are two if they lie this many widths apart along an axis. */
  private static final double APART = 2 * Sharpness.BEAM;

  /** Peaks down to this share of the highest are followed: all that cannot be its side lobes. */
  private static final double RIVAL = 0.1;

  /** A position, and the energy that a point there explains. */
  public record Peak(Point position, double gain) {}

  private final Box box;
  private final List<View> views;
  private final Supplier<List<Point>> filling;
  private List<Point> lattice = List.of();
  private final boolean complete;
  private final double volume;

  /** Prepares to search echoes with the channels and the band of {@code layout}. */
  public PeakSearch(Samples layout, Box box, double effort) {
    this(layout, box, effort, point -> true);
  }

  /** The same, starting only from the points that are {@code wanted}. */
  public PeakSearch(Samples layout, Box box, double effort, Predicate<Point> wanted) {
    this.box = box;
    views = Lattice.blurred(new View(layout), view -> excess(view, box, effort));
    volume = Lattice.size(views.get(0), box) * Math.pow(Lattice.PITCH, box.free().size());
    View coarsest = views.get(views.size() - 1);
    double excess = Math.max(1, excess(coarsest, box, OVERRUN * effort));
    complete = excess == 1;
    filling =
        () ->
            Lattice.of(
                    coarsest,
                    box,
                    Lattice.PITCH * Math.pow(excess, 1.0 / Math.max(1, box.free().size())))
                .stream()
                .filter(wanted)
                .toList();
  }

  private static double excess(View view, Box box, double effort) {
    return Lattice.size(view, box) * Math.max(view.terms() / effort, 1 / MAX_POINTS);
  }

  /** False if the box is so large that its points are too far apart, and a peak may be missed. */
  public boolean isComplete() {
    return complete;
  }

  /** Whether the box is imaged as sharply as the echo allows. */
  public boolean isSharp() {
    return views.size() == 1;
  }

  /** The box's volume in widths, rounded up along each axis. */
  public double volume() {
    return volume;
  }

  /** The highest peaks, strongest first. */
  public List<Peak> peaks(Samples samples, Progress progress, String stage) {
    lattice = lattice.isEmpty() ? filling.get() : lattice;
    if (lattice.isEmpty()) {
      return List.of();
    }
    View view = views.get(views.size() - 1);
    Function<List<Point>, double[]> focus = view.focus(samples, progress, stage);
    List<Peak> peaks = distinct(view, focus.apply(lattice));
    int level = views.size() - 1;
    do {
      // Two steps halve a beam at most twice, which the climb's first lattice still spans.
      level = Math.max(0, level - 2);
      View sharper = views.get(level).thinned(Math.max(FOLLOWING_CHANNELS, view.channels() / 2));
      peaks = climbed(sharper, sharper.focus(samples, Progress.NONE, stage), peaks);
    } while (level > 0);
    return peaks.stream().sorted(Comparator.comparingDouble(peak -> -peak.gain)).toList();
  }

  private List<Peak> distinct(View view, double[] gains) {
    double highest = Arrays.stream(gains).max().orElseThrow();
    List<Peak> peaks = new ArrayList<>();
    List<Point> scales = new ArrayList<>();
    while (peaks.size() < FOLLOWED) {
      int best = -1;
      for (int i = 0; i < gains.length; i++) {
        if ((best < 0 ? !(gains[i] < RIVAL * highest) : gains[i] > gains[best])
            && isApart(lattice.get(i), peaks, scales)) {
          best = i;
        }
      }
      if (best < 0) {
        break;
      }
      peaks.add(new Peak(lattice.get(best), gains[best]));
      scales.add(Point.of(view.widthsPerMetre(lattice.get(best))));
    }
    return peaks;
  }

  private static boolean isApart(Point point, List<Peak> peaks, List<Point> widthsPerMetre) {
    for (int n = 0; n < peaks.size(); n++) {
      Point gap = point.minus(peaks.get(n).position);
      Point scale = widthsPerMetre.get(n);
      if (!(Math.abs(gap.x()) * scale.x() > APART
          || Math.abs(gap.y()) * scale.y() > APART
          || Math.abs(gap.z()) * scale.z() > APART)) {
        return false;
      }
    }
    return true;
  }

  /** Moves each peak to the best point of a small lattice round it, and then of a finer one. */
  private List<Peak> climbed(View view, Function<List<Point>, double[]> focus, List<Peak> start) {
    List<Peak> peaks = start;
    for (int reach : new int[] {2, 1}) {
      double pitch = reach > 1 ? Lattice.PITCH : Lattice.PITCH / 3;
      List<Point> points = new ArrayList<>();
      for (Peak peak : peaks) {
        for (Point point :
            view.sharpest(peak.position).around(peak.position, box.free(), reach, pitch)) {
          points.add(box.clamp(point));
        }
      }
      double[] gains = focus.apply(points);
      int each = points.size() / peaks.size();
      peaks =
          IntStream.range(0, peaks.size())
              .mapToObj(n -> best(points, gains, n * each, (n + 1) * each))
              .toList();
    }
    return peaks;
  }

  /** The point with the highest gain. */
  public static Peak best(List<Point> points, double[] gains) {
    return best(points, gains, 0, gains.length);
  }

  private static Peak best(List<Point> points, double[] gains, int from, int to) {
    int best = from;
    for (int i = from; i < to; i++) {
      best = gains[i] > gains[best] ? i : best;
    }
    return new Peak(points.get(best), gains[best]);
  }
}
