package capa.imaging;

import capa.parallel.Work;
import capa.scene.Axis;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Points that cover a box closely enough to miss no peak: dense where a view is sharp. */
final class Lattice {
  /** In widths. A peak midway between two points reads 1.3 dB low. */
  static final double PITCH = 1.1;

  /** A box that needs no more points than this is filled evenly. */
  private static final int EVEN = 400;

  /** So is one with this share of all the points, since judging a box costs as much as many. */
  private static final double EVEN_SHARE = 0.001;

  private final View view;
  private final double pitch;

  /** Neighbouring boxes share their corners. */
  private final Map<Point, double[]> widthsPerMetre = new HashMap<>();

  private Lattice(View view, double pitch) {
    this.view = view;
    this.pitch = pitch;
  }

  /**
   * The views from the sharpest to the first that is affordable, each a step more blurred.
   *
   * @param excess a view's cost over what may be spent
   */
  static List<View> blurred(View sharpest, ToDoubleFunction<View> excess) {
    List<View> views = new ArrayList<>(List.of(sharpest));
    for (View view = sharpest; excess.applyAsDouble(view) > 1; ) {
      List<View> next = view.coarser();
      if (next.isEmpty()) {
        break;
      }
      view = next.stream().min(Comparator.comparingDouble(excess)).orElseThrow();
      views.add(view);
    }
    return views;
  }

  /** Roughly how many points {@link #of} gives at the usual pitch. */
  static double size(View view, Box box) {
    return box.cells(4, 4, 4).stream()
        .mapToDouble(point -> product(counts(view.widthsPerMetre(point), box, PITCH)))
        .average()
        .orElseThrow();
  }

  static List<Point> of(View view, Box box, double pitch) {
    List<Point> points = new ArrayList<>();
    double size = size(view, box) * Math.pow(PITCH / pitch, box.free().size());
    new Lattice(view, pitch).fill(box, Math.max(EVEN, EVEN_SHARE * size), points);
    return points;
  }

  /**
   * The points that an even lattice needs along each axis, judged at the centre and the corners.
   */
  static double[] counts(View view, Box box, double pitch) {
    return new Lattice(view, pitch).counts(box);
  }

  private double[] counts(Box box) {
    double[] most = view.widthsPerMetre(box.centre());
    for (int corner = 0; corner < 8; corner++) {
      double[] there = widthsPerMetre.computeIfAbsent(box.corner(corner), view::widthsPerMetre);
      Arrays.setAll(most, axis -> Math.max(most[axis], there[axis]));
    }
    return counts(most, box, pitch);
  }

  private static double[] counts(double[] widthsPerMetre, Box box, double pitch) {
    return Arrays.stream(Axis.values())
        .mapToDouble(axis -> widthsPerMetre[axis.ordinal()] * box.span(axis).length() / pitch)
        .map(count -> Math.max(1, Math.ceil(count)))
        .toArray();
  }

  static double product(double[] counts) {
    return counts[0] * counts[1] * counts[2];
  }

  private void fill(Box box, double even, List<Point> points) {
    Work.checkCancelled();
    double[] counts = counts(box);
    if (!(product(counts) > even)) {
      points.addAll(box.cells((int) counts[0], (int) counts[1], (int) counts[2]));
      return;
    }
    Axis longest =
        box.free().stream()
            .max(Comparator.comparingDouble(axis -> counts[axis.ordinal()]))
            .orElseThrow();
    double middle = box.span(longest).centre();
    fill(box.with(longest, box.low().along(longest), middle), even, points);
    fill(box.with(longest, middle, box.high().along(longest)), even, points);
  }
}
