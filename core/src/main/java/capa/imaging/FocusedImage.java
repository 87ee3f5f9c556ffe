package capa.imaging;

import capa.model.Measurements;
import capa.model.Resolution;
import capa.model.SignalModel;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Makes the focused image of an echo, on an even grid. */
public final class FocusedImage {
  /**
   * At this spacing in the metric of {@link Resolution}, a peak between two points loses 0.5 dB.
   */
  private static final double PITCH = 0.7;

  private static final int MAX_ALONG_AN_AXIS = 512;

  /**
   * An axis has this many points if that is affordable, so that a blurred image is still smooth.
   */
  private static final int SMOOTH = 48;

  /** More samples than this add nothing that a picture could show. */
  private static final int MAX_SAMPLES = 2_000_000;

  /** A picture of some targets reaches this many beams beyond them. */
  private static final double MARGIN = 7;

  private FocusedImage() {}

  /** A box that shows these targets and their side lobes, and keeps clear of the antennas. */
  public static Box framing(SignalModel model, List<Point> targets) {
    Resolution resolution = Resolution.of(model);
    List<Point> corners = new ArrayList<>(targets);
    for (Point target : targets) {
      double longest = model.rx().clearance(target).length() / 2;
      for (Axis axis : model.parameters().freeAxes()) {
        Point margin =
            axis.unit()
                .times(
                    Math.min(
                        longest,
                        MARGIN * Resolution.BEAM / resolution.lengthOf(target, axis.unit())));
        corners.addAll(List.of(target.plus(margin), target.minus(margin)));
      }
    }
    return Box.around(corners);
  }

  /**
   * Where the box holds too many beams, the image is blurred until its points can show them all.
   * Each point shows the highest of some echoes on the same channels.
   */
  public static Image of(List<SignalModel> echoes, Box box) {
    SignalModel model = echoes.get(0);
    Measurements data = model.data();
    double range = box.centre().distanceTo(model.rx().centre());
    ToDoubleFunction<Subapertures> excess =
        view -> {
          double[] counts = counts(view, box);
          return Math.max(
              Lattice.product(counts)
                  * Math.max(
                      view.cost(range) / (2 * PeakSearch.THOROUGH), 1 / PeakSearch.MAX_POINTS),
              Arrays.stream(counts).max().orElseThrow() / MAX_ALONG_AN_AXIS);
        };
    List<Subapertures> views =
        new Subapertures(model).thinned(MAX_SAMPLES / data.frequencyCount()).blurredUntil(excess);
    Subapertures view = views.get(views.size() - 1);
    double[] counts = counts(view, box);
    double spare = Math.pow(excess.applyAsDouble(view), -1.0 / Math.max(1, box.free().size()));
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
    double[] shares = new double[points.size()];
    for (SignalModel echo : echoes) {
      double energy = echo.data().energy();
      double[] power = view.image(echo.data(), done -> {}).apply(points);
      Arrays.setAll(
          shares, i -> Math.max(shares[i], energy > 0 ? Math.min(1, power[i] / energy) : 0));
    }
    return new Image(axes[0], axes[1], axes[2], shares);
  }

  private static double[] counts(Subapertures view, Box box) {
    return new Lattice(view, SearchVolume.of(box), PITCH).counts(box);
  }
}
