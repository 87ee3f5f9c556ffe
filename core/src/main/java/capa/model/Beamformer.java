package capa.model;

import capa.kernel.MatchedFilter;
import capa.kernel.Source;
import capa.kernel.backprojection.BackProjection;
import capa.kernel.backprojection.ChannelSamples;
import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.matrix.Stacks;
import capa.parallel.Work;
import capa.scenario.BasisKind;
import capa.scene.Coherence;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The output power of the matched filter: the energy that one point target would explain of an
 * echo, at each of many points. An unknown delay is not searched for, so each frequency then has
 * its own gain.
 */
public final class Beamformer {
  private static final int POINTS_AT_ONCE = 80;

  /** The illumination needs only this accuracy to show a peak. */
  private static final double TOLERANCE = 1e-4;

  /** Single precision holds a phase of this many radians to within 0.03. */
  private static final double MAX_SINGLE_PRECISION_PHASE = 2.5e5;

  /** The exact filter takes about this many times as long for a sample as back-projection. */
  private static final int EXACT_COST = 3;

  private final SignalModel model;
  private @Nullable BackProjection projection;

  /** Prepares to image one echo as quickly as its model allows. */
  public Beamformer(SignalModel model) {
    this.model = model;
  }

  /** The work for one point within a range, in samples added by back-projection. */
  public static double cost(SignalModel model, double range) {
    Measurements data = model.data();
    return (double) data.channels().count()
        * data.snapshots()
        * (canBackProject(model, range)
            ? BackProjection.cost(wavenumbers(data), isCoherent(model))
            : EXACT_COST * data.frequencyCount());
  }

  private static boolean canBackProject(SignalModel model, double range) {
    return !model.hasCurrents()
        && 2 * Math.PI * range / model.data().wavelength() < MAX_SINGLE_PRECISION_PHASE;
  }

  private static boolean isCoherent(SignalModel model) {
    return model.parameters().coherence() == Coherence.FULL;
  }

  private static double[] wavenumbers(Measurements data) {
    return data.wavenumbers().stream().mapToDouble(k -> k).toArray();
  }

  /**
   * The power at each point, to a few per cent.
   *
   * @param range about the greatest distance of a point from the antennas
   * @param done hears of each finished run of points
   */
  public double[] power(List<Point> points, double range, IntConsumer done) {
    if (points.isEmpty() || !canBackProject(model, range)) {
      return exactPower(model, points);
    }
    if (projection == null) {
      Measurements data = model.data();
      projection =
          new BackProjection(
              new ChannelSamples(
                  data.channels().antennas(),
                  wavenumbers(data),
                  isCoherent(model),
                  Stacks.of(data.samples())),
              data.sampleCount());
    }
    return projection.power(points, done);
  }

  public double[] power(List<Point> points) {
    return power(points, range(model, points), done -> {});
  }

  /** The greatest distance of some points from the receiver's centre. */
  public static double range(SignalModel model, List<Point> points) {
    Point centre = model.rx().centre();
    double range = 0;
    for (Point point : points) {
      range = Math.max(range, centre.distanceTo(point));
    }
    return range;
  }

  /** The power at each point, with the exact steering vector in double precision. */
  public static double[] exactPower(SignalModel model, List<Point> points) {
    int runs = (points.size() + POINTS_AT_ONCE - 1) / POINTS_AT_ONCE;
    boolean large =
        (long) points.size() * model.data().frequencyCount() * model.data().channels().count()
            > 20_000;
    return Work.map(
            runs,
            large,
            run ->
                powerOfRun(
                    model,
                    points.subList(
                        run * POINTS_AT_ONCE, Math.min(points.size(), (run + 1) * POINTS_AT_ONCE))))
        .stream()
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static double[] powerOfRun(SignalModel model, List<Point> points) {
    List<MatchedFilter> filters = filters(model, points);
    double[] power = new double[points.size()];
    for (MatchedFilter filter : isCoherent(model) ? List.of(sum(filters)) : filters) {
      double[] squares = filter.outputs().columnEnergies();
      for (int i = 0; i < power.length; i++) {
        // A point on an element, or in a null of the current, explains nothing.
        power[i] +=
            filter.energies()[i] > 0 && Double.isFinite(squares[i])
                ? squares[i] / filter.energies()[i]
                : 0;
      }
    }
    return power;
  }

  /**
   * The complex outputs for a few points, with a row for each gain. If the excitation is known,
   * there is one filter for each frequency.
   */
  static List<MatchedFilter> filters(SignalModel model, List<Point> points) {
    Measurements data = model.data();
    List<Source> sources =
        data.channels().sources(points, data.wavenumbers().get(0), BasisKind.MATCHED);
    List<Measurements.Block> blocks = data.blocks();
    List<MatchedFilter> filters =
        data.weights().isEmpty()
            ? MatchedFilter.of(data.channels().nodes(), sources, data.wavenumbers(), data.samples())
            : blocks.stream()
                .map(
                    block ->
                        MatchedFilter.of(
                                block.nodes(),
                                sources,
                                List.of(data.wavenumbers().get(block.frequency())),
                                List.of(block.samples()))
                            .get(0))
                .toList();
    Excitation excitation = model.excitation();
    if (excitation == null) {
      return filters;
    }
    Illumination illumination = excitation.within(points, TOLERANCE, "targets");
    List<MatchedFilter> combined = new ArrayList<>();
    for (int b = 0; b < blocks.size(); ) {
      int frequency = blocks.get(b).frequency();
      ComplexMatrix h = illumination.at(frequency, points, BasisKind.MATCHED);
      List<MatchedFilter> parts = new ArrayList<>();
      for (; b < blocks.size() && blocks.get(b).frequency() == frequency; b++) {
        parts.add(acrossSnapshots(filters.get(b), h, blocks.get(b).firstSnapshot()));
      }
      combined.add(sum(parts));
    }
    return combined;
  }

  /** Combines the snapshots' outputs, which begin at a row of h, by maximum-ratio combining. */
  private static MatchedFilter acrossSnapshots(MatchedFilter filter, ComplexMatrix h, int first) {
    ComplexMatrix outputs = filter.outputs();
    ComplexMatrix combined = new ComplexMatrix(1, h.columns());
    double[] energies = new double[h.columns()];
    for (int i = 0, at = first * h.columns(); i < outputs.re().length; i++, at++) {
      int point = i % h.columns();
      double re = h.re()[at];
      double im = h.im()[at];
      combined.re()[point] += re * outputs.re()[i] + im * outputs.im()[i];
      combined.im()[point] += re * outputs.im()[i] - im * outputs.re()[i];
      energies[point] += (re * re + im * im) * filter.energies()[point];
    }
    return new MatchedFilter(combined, energies);
  }

  private static MatchedFilter sum(List<MatchedFilter> filters) {
    int points = filters.get(0).energies().length;
    MatchedFilter sum = new MatchedFilter(new ComplexMatrix(1, points), new double[points]);
    for (MatchedFilter filter : filters) {
      sum.outputs().add(filter.outputs());
      RealVectors.addScaled(sum.energies(), 1, filter.energies());
    }
    return sum;
  }
}
