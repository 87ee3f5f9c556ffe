package capa.imaging;

import capa.model.Channels;
import capa.model.Resolution;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleToIntFunction;
import java.util.stream.IntStream;

/**
 * The image of an echo through one view, at the points of a {@link Lattice} or at some of them.
 *
 * @param background the power that noise adds at every point; see {@link Peak#background}
 */
@SuppressWarnings("ArrayRecordComponent")
record LatticeImage(Subapertures view, List<Point> points, double[] power, double background) {
  private static final double SIDE_LOBE_LEVEL = 0.1;

  /** Only so many of the highest points are sorted. */
  private static final int MAX_SORTED = 8192;

  /** The level that parts bright points from the rest is found from this many of them. */
  private static final int SAMPLED = 2000;

  /** The highest power above the background. */
  double highest() {
    double highest = 0;
    for (double value : power) {
      highest = Math.max(highest, value);
    }
    return highest - background;
  }

  /** The power above the background that about this share of the points exceed. */
  double quantile(double share) {
    int[] indices = Channels.thinned(IntStream.range(0, power.length).toArray(), SAMPLED);
    double[] sample = Arrays.stream(indices).mapToDouble(i -> power[i]).sorted().toArray();
    return sample[(int) ((1 - share) * sample.length)] - background;
  }

  /** The points that are more than a level above the background. */
  List<Point> brighterThan(double level) {
    return Arrays.stream(above(background + level)).mapToObj(points::get).toList();
  }

  /**
   * The highest points that are not on one another's main lobes.
   *
   * @param most how many there may be, down to a point that is so far above the background
   */
  List<Peak> maxima(DoubleToIntFunction most) {
    List<Peak> peaks = new ArrayList<>();
    List<Covariance> metrics = new ArrayList<>();
    for (int i : highestFirst()) {
      Point point = points.get(i);
      if (peaks.size() >= most.applyAsInt(power[i] - background)) {
        break;
      }
      int clear = 0;
      while (clear < peaks.size()
          && metrics.get(clear).varianceAlong(point.minus(peaks.get(clear).position()))
              > Resolution.BEAM * Resolution.BEAM) {
        clear++;
      }
      if (clear == peaks.size()) {
        peaks.add(new Peak(point, power[i]));
        metrics.add(view.sharpest(point).at(point));
      }
    }
    return peaks;
  }

  /** The indices of the highest points, if they are above the side lobes of the first. */
  private List<Integer> highestFirst() {
    int[] above = above(SIDE_LOBE_LEVEL * (background + highest()));
    while (above.length > MAX_SORTED) {
      double sum = 0;
      for (int i : above) {
        sum += power[i];
      }
      int[] fewer = above(sum / above.length);
      above =
          fewer.length > 0 && fewer.length < above.length
              ? fewer
              : Arrays.copyOf(above, PeakSearch.MAX_LOBES);
    }
    return Arrays.stream(above).boxed().sorted(Comparator.comparingDouble(i -> -power[i])).toList();
  }

  private int[] above(double level) {
    IntStream.Builder indices = IntStream.builder();
    for (int i = 0; i < power.length; i++) {
      if (power[i] > level) {
        indices.add(i);
      }
    }
    return indices.build().toArray();
  }
}
