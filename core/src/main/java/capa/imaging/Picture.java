package capa.imaging;

import capa.parallel.Progress;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Makes the focused image of an echo. */
public final class Picture {
  /** In widths: close enough that a peak between two points loses half a decibel. */
  private static final double PITCH = 0.7;

  private static final int MAX_ALONG_AN_AXIS = 512;
  private static final double MAX_POINTS = 1e6;

  /**
   * An axis has this many points if that is affordable, so that a blurred image is still smooth.
   */
  private static final int SMOOTH = 48;

  private static final double MAX_TERMS = 2 * PeakSearch.THOROUGH;

  /** A picture of some targets reaches this many widths, or about seven beams, beyond them. */
  private static final double MARGIN = 12;

  /** But no more than this share of the way to the antennas. */
  private static final double LONGEST_MARGIN = 0.5;

  private Picture() {}

  /** A box that shows these targets and their side lobes. */
  public static Box framing(Samples samples, List<Point> targets, List<Axis> free) {
    View view = new View(samples);
    List<Point> corners = new ArrayList<>();
    for (Point target : targets) {
      double[] sharpness = view.widthsPerMetre(target);
      double longest = LONGEST_MARGIN * samples.channels().clearance(target);
      corners.add(target);
      for (Axis axis : free) {
        Point margin = axis.unit().times(Math.min(longest, MARGIN / sharpness[axis.ordinal()]));
        corners.addAll(List.of(target.plus(margin), target.minus(margin)));
      }
    }
    return Box.around(corners);
  }

  /**
   * Where the box holds too many beams, the image is blurred until its points can show them all.
   */
  public static Image of(Samples samples, Box box) {
    List<View> views = Lattice.blurred(new View(samples), view -> excess(view, box));
    View view = views.get(views.size() - 1);
    double[] counts = Lattice.counts(view, box, PITCH);
    double spare = Math.pow(excess(view, box), -1.0 / Math.max(1, box.free().size()));
    double[][] axes = new double[3][];
    for (Axis axis : Axis.values()) {
      Interval span = box.span(axis);
      double needed = counts[axis.ordinal()];
      double wanted = Math.min(Math.max(needed, SMOOTH), needed * spare);
      int count = span.length() > 0 ? (int) Math.min(MAX_ALONG_AN_AXIS, wanted + 1) + 1 : 1;
      axes[axis.ordinal()] =
          IntStream.range(0, count).mapToDouble(i -> span.sample(i, count)).toArray();
    }
    List<Point> points = new ArrayList<>();
    for (double x : axes[0]) {
      for (double y : axes[1]) {
        Arrays.stream(axes[2]).forEach(z -> points.add(new Point(x, y, z)));
      }
    }
    double energy = samples.values().normSquared();
    double[] gains = view.focus(samples, Progress.NONE, "").apply(points);
    Arrays.setAll(gains, i -> energy > 0 ? Math.min(1, gains[i] / energy) : 0);
    return new Image(axes[0], axes[1], axes[2], gains);
  }

  private static double excess(View view, Box box) {
    double[] counts = Lattice.counts(view, box, PITCH);
    return Math.max(
        Lattice.product(counts) * Math.max(view.terms() / MAX_TERMS, 1 / MAX_POINTS),
        Arrays.stream(counts).max().orElseThrow() / MAX_ALONG_AN_AXIS);
  }
}
