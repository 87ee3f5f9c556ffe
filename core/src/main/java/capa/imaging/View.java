package capa.imaging;

import capa.matrix.RealVectors;
import capa.parallel.Progress;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/**
 * A way to look at an echo: through some parts of the aperture, whose energies add, and a run of
 * the frequencies. Smaller parts and a narrower band blur the image, so that it needs fewer points.
 */
final class View {
  /** Enough parts that a target seen by only some of the aperture is still seen. */
  private static final int MAX_PARTS = 8;

  /** Smaller parts or bands have side lobes as high as their peaks. */
  private static final int MIN_CHANNELS = 16;

  private static final int MIN_FREQUENCIES = 8;

  /** Range profiles may take 128 MiB. */
  private static final int MAX_BINS = 1 << 25;

  private final Samples layout;
  private final List<int[]> parts;
  private final int first;
  private final int count;
  private final List<Sharpness> sharpness;

  /** The whole of an echo's channels and band. */
  View(Samples layout) {
    this(layout, List.of(layout.channels().live()), 0, layout.frequencies());
  }

  private View(Samples layout, List<int[]> parts, int first, int count) {
    this.layout = layout;
    this.parts = parts;
    this.first = first;
    this.count = count;
    sharpness =
        parts.stream()
            .map(part -> new Sharpness(layout.channels(), part, band(), layout.coherent()))
            .toList();
  }

  /** The views that are one step more blurred. */
  List<View> coarser() {
    List<View> views = new ArrayList<>();
    if (parts.get(0).length >= 2 * MIN_CHANNELS) {
      List<int[]> halves = new ArrayList<>();
      for (int i = 0; i < parts.size(); i++) {
        List<int[]> both = layout.channels().halves(parts.get(i));
        // Taking sides by the parity of the index's bits spreads the parts over the aperture.
        halves.addAll(parts.size() < MAX_PARTS ? both : List.of(both.get(Integer.bitCount(i) % 2)));
      }
      views.add(new View(layout, halves, first, count));
    }
    if (count >= 2 * MIN_FREQUENCIES) {
      views.add(new View(layout, parts, first + count / 4, count / 2));
    }
    return views;
  }

  /** As sharp a view, through at most so many channels. */
  View thinned(int most) {
    List<int[]> fewer =
        parts.stream()
            .map(part -> Channels.thinned(part, Math.max(MIN_CHANNELS, most / parts.size())))
            .toList();
    return new View(layout, fewer, first, count);
  }

  int channels() {
    return parts.stream().mapToInt(part -> part.length).sum();
  }

  /** The work at one point, in samples added. */
  double terms() {
    return (double) channels()
        * layout.snapshots()
        * BackProjection.terms(band(), layout.coherent());
  }

  /** The widths in a metre along x, y and z, for the part that has most. */
  double[] widthsPerMetre(Point point) {
    double[] most = new double[3];
    for (Sharpness part : sharpness) {
      Covariance metric = part.at(point);
      double[] diagonal = {metric.xx(), metric.yy(), metric.zz()};
      Arrays.setAll(most, axis -> Math.max(most[axis], Math.sqrt(Math.max(0, diagonal[axis]))));
    }
    return most;
  }

  /** The sharpness of the part that sees a point best. */
  Sharpness sharpest(Point point) {
    return sharpness.stream()
        .max(Comparator.comparingDouble(part -> part.at(point).trace()))
        .orElseThrow();
  }

  /**
   * What gives the gains of points in an echo of this layout. They are scaled up to the whole echo,
   * as they would be for a target that all channels see alike.
   */
  Function<List<Point>, double[]> focus(Samples samples, Progress progress, String stage) {
    int most =
        RangeProfiles.suit(band(), layout.coherent())
            ? MAX_BINS / RangeProfiles.bins(count) / layout.snapshots()
            : Integer.MAX_VALUE;
    View used = channels() > most ? thinned(most) : this;
    BackProjection projection =
        new BackProjection(
            used.parts.stream().map(part -> samples.select(part, first, count)).toList());
    double scale =
        (double) layout.channels().live().length / used.channels() * layout.frequencies() / count;
    return points -> {
      AtomicLong done = new AtomicLong();
      double[] gains =
          projection.gains(
              points,
              finished ->
                  progress.report(stage, (double) done.addAndGet(finished) / points.size()));
      RealVectors.scale(gains, scale);
      return gains;
    };
  }

  private double[] band() {
    return Arrays.copyOfRange(layout.wavenumbers(), first, first + count);
  }
}
