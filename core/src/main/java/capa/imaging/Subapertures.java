package capa.imaging;

import capa.matrix.RealVectors;
import capa.model.Beamformer;
import capa.model.Channels;
import capa.model.Measurements;
import capa.model.Parameters;
import capa.model.Resolution;
import capa.model.SignalModel;
import capa.scene.Axis;
import capa.scene.Covariance;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A view of an echo through some parts of its aperture, whose images are added in power, and a run
 * of its frequencies. Smaller parts and a narrower band blur the image, so that it needs fewer
 * points.
 */
final class Subapertures {
  /** There are enough parts that a target which only some of the aperture sees is still seen. */
  private static final int MAX_PARTS = 8;

  /** Smaller parts, or narrower bands, have side lobes as high as their peaks. */
  private static final int MIN_CHANNELS = 16;

  private static final int MIN_FREQUENCIES = 8;

  private final SignalModel whole;
  private final List<int[]> parts;
  private final List<Channels> channels;
  private final int first;
  private final int count;
  private final List<Resolution> resolutions;

  /** The view through all channels and frequencies. */
  Subapertures(SignalModel whole) {
    this(
        whole,
        List.of(IntStream.range(0, whole.data().channels().count()).toArray()),
        0,
        whole.data().frequencyCount());
  }

  private Subapertures(SignalModel whole, List<int[]> parts, int first, int count) {
    this.whole = whole;
    this.parts = parts;
    this.first = first;
    this.count = count;
    Channels all = whole.data().channels();
    channels =
        parts.stream().map(part -> part.length == all.count() ? all : all.select(part)).toList();
    resolutions = channels.stream().map(part -> Resolution.of(geometryOf(part))).toList();
  }

  /** The model of one part, for all that does not depend on the samples. */
  private SignalModel geometryOf(Channels part) {
    Measurements data = whole.data();
    return modelOf(data.select(data.channels(), new int[0], first, count).on(part));
  }

  private SignalModel modelOf(Measurements part) {
    Parameters parameters = whole.parameters();
    return new SignalModel(
        part, part.parameters(parameters.known(), parameters.coherence()), whole.excitation());
  }

  /**
   * The views from this one to the first that is affordable, each a step more blurred.
   *
   * @param excess a view's cost over what may be spent
   */
  List<Subapertures> blurredUntil(ToDoubleFunction<Subapertures> excess) {
    List<Subapertures> views = new ArrayList<>(List.of(this));
    for (Subapertures view = this; excess.applyAsDouble(view) > 1; ) {
      List<Subapertures> next = view.coarser();
      if (next.isEmpty()) {
        break;
      }
      view = Collections.min(next, Comparator.comparingDouble(excess));
      views.add(view);
    }
    return views;
  }

  private List<Subapertures> coarser() {
    List<Subapertures> views = new ArrayList<>();
    if (parts.get(0).length >= 2 * MIN_CHANNELS) {
      List<int[]> halves = new ArrayList<>();
      for (int i = 0; i < parts.size(); i++) {
        List<int[]> both = halves(parts.get(i));
        // Taking sides by the parity of the index's bits spreads the parts over the aperture.
        halves.addAll(parts.size() < MAX_PARTS ? both : List.of(both.get(Integer.bitCount(i) % 2)));
      }
      views.add(new Subapertures(whole, halves, first, count));
    }
    // Currents are known by the index of their frequency, so their band stays whole.
    if (count >= 2 * MIN_FREQUENCIES && !whole.hasCurrents()) {
      views.add(new Subapertures(whole, parts, first + count / 4, count / 2));
    }
    return views;
  }

  /** Some channels in two halves, cut across the coordinate in which they spread most. */
  private List<int[]> halves(int[] indices) {
    double[] widest = new double[0];
    double width = -1;
    for (List<Point> end : whole.data().channels().ends()) {
      for (Axis axis : Axis.values()) {
        double[] values = Arrays.stream(indices).mapToDouble(c -> end.get(c).along(axis)).toArray();
        DoubleSummaryStatistics span = Arrays.stream(values).summaryStatistics();
        widest = span.getMax() - span.getMin() > width ? values : widest;
        width = Math.max(width, span.getMax() - span.getMin());
      }
    }
    double[] keys = widest;
    int[] ordered =
        IntStream.range(0, keys.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> keys[i]))
            .mapToInt(i -> indices[i])
            .toArray();
    int half = ordered.length / 2;
    return List.of(
        Arrays.stream(ordered, 0, half).sorted().toArray(),
        Arrays.stream(ordered, half, ordered.length).sorted().toArray());
  }

  /** A view that is as sharp, through at most so many channels. */
  Subapertures thinned(int most) {
    return channelCount() <= most
        ? this
        : new Subapertures(
            whole,
            parts.stream()
                .map(part -> Channels.thinned(part, Math.max(MIN_CHANNELS, most / parts.size())))
                .toList(),
            first,
            count);
  }

  int channelCount() {
    return parts.stream().mapToInt(part -> part.length).sum();
  }

  /**
   * The signal-to-noise ratio in its image of a target that has all of an echo's energy, against
   * noise of that energy. Samples that share a gain add in amplitude, and the rest in power.
   */
  double integrationGain() {
    double gains = (double) parts.size() * geometryOf(channels.get(0)).gainCount();
    return (double) channelCount() * count * whole.data().snapshots() / Math.sqrt(gains);
  }

  /** The work for one point within a range; see {@link Beamformer#cost}. */
  double cost(double range) {
    return channels.stream().mapToDouble(part -> Beamformer.cost(geometryOf(part), range)).sum();
  }

  /** The length of each of some steps from a point, for the part that resolves it best. */
  double[] lengths(Point point, List<Point> steps) {
    double[] most = new double[steps.size()];
    for (Resolution part : resolutions) {
      Covariance metric = part.at(point);
      Arrays.setAll(most, i -> Math.max(most[i], Math.sqrt(metric.varianceAlong(steps.get(i)))));
    }
    return most;
  }

  /** The resolution of the part that sees a point best. */
  Resolution sharpest(Point point) {
    return Collections.max(resolutions, Comparator.comparingDouble(part -> part.at(point).trace()));
  }

  /**
   * The image of an echo, as a function from points to their power. It is scaled up to the whole
   * echo, as if all channels and frequencies saw a target alike.
   */
  Function<List<Point>, double[]> image(Measurements data, Consumer<Double> progress) {
    List<Beamformer> beamformers =
        IntStream.range(0, parts.size())
            .mapToObj(
                i ->
                    new Beamformer(
                        modelOf(data.select(channels.get(i), parts.get(i), first, count))))
            .toList();
    double scale =
        (double) data.channels().count() / channelCount() * data.frequencyCount() / count;
    return points -> {
      AtomicLong done = new AtomicLong();
      double[] power = new double[points.size()];
      double range = Beamformer.range(whole, points);
      for (Beamformer part : beamformers) {
        RealVectors.addScaled(
            power,
            scale,
            part.power(
                points,
                range,
                more ->
                    progress.accept((double) done.addAndGet(more) / points.size() / parts.size())));
      }
      return power;
    };
  }
}
