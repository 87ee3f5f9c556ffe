package capa.model;

import capa.kernel.Rows;
import capa.kernel.Source;
import capa.kernel.backprojection.Antennas;
import capa.matrix.ComplexMatrix;
import capa.quadrature.Nodes;
import capa.scenario.BasisKind;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The places at which an echo is sampled. A channel is a node of the receiver. In a recording of a
 * round trip it also has a transmitting antenna of its own.
 */
public final class Channels {
  /** A wavefront from this many times D²/λ is flat for every purpose. */
  private static final double FAR_FIELD = 1e4;

  private final ArrayGeometry rx;
  private final @Nullable ArrayGeometry tx;
  private final Nodes nodes;
  private volatile @Nullable List<List<Point>> ends;
  private volatile @Nullable Antennas antennas;

  private Channels(ArrayGeometry rx, @Nullable ArrayGeometry tx, Nodes nodes) {
    this.rx = rx;
    this.tx = tx;
    this.nodes = nodes;
  }

  /** The nodes of a receiver. */
  public static Channels of(ArrayGeometry rx, Nodes nodes) {
    return new Channels(rx, null, nodes);
  }

  /** A channel for each receiving antenna; {@code tx} is empty if the targets emit. */
  public static Channels at(List<Point> rx, List<Point> tx, double wavelength) {
    ArrayGeometry receivers = ArrayGeometry.at(rx, wavelength);
    return new Channels(
        receivers,
        tx.isEmpty() ? null : tx.equals(rx) ? receivers : ArrayGeometry.at(tx, wavelength),
        receivers.elements());
  }

  public ArrayGeometry rx() {
    return rx;
  }

  /** The channels' own transmitting antennas, if they have any. */
  public @Nullable ArrayGeometry tx() {
    return tx;
  }

  public Nodes nodes() {
    return nodes;
  }

  public int count() {
    return nodes.count();
  }

  /** The positions in the scene of the receiving antennas, and then of any transmitting ones. */
  public List<List<Point>> ends() {
    List<List<Point>> known = ends;
    if (known == null) {
      known =
          tx == null
              ? List.of(inScene(rx, nodes))
              : List.of(inScene(rx, nodes), inScene(tx, tx.elements()));
      ends = known;
    }
    return known;
  }

  private static List<Point> inScene(ArrayGeometry array, Nodes nodes) {
    return IntStream.range(0, nodes.count())
        .mapToObj(node -> array.aperture().pose().toScene(nodes.position(node)))
        .toList();
  }

  /** Some of the channels, each with a weight of 1. */
  public Channels select(int[] indices) {
    List<List<Point>> chosen =
        ends().stream().map(end -> Arrays.stream(indices).mapToObj(end::get).toList()).toList();
    return at(chosen.get(0), tx == null ? List.of() : chosen.get(1), rx.wavelength());
  }

  /**
   * At most so many of some indices, one from each run of neighbours. An even stride would make
   * grating lobes, so the choice within a run is random, with a fixed seed.
   */
  public static int[] thinned(int[] indices, int most) {
    if (indices.length <= most) {
      return indices;
    }
    SplittableRandom random = new SplittableRandom(indices.length);
    int[] chosen = new int[most];
    for (int i = 0; i < most; i++) {
      int from = (int) ((long) indices.length * i / most);
      int to = (int) ((long) indices.length * (i + 1) / most);
      chosen[i] = indices[random.nextInt(from, to)];
    }
    return chosen;
  }

  /**
   * Each receiving antenna placed relative to its transmitting one. To these channels, the wave
   * that goes straight from one to the other comes from an emitter at the origin.
   */
  public Channels baselines() {
    // An antenna that hears itself leaks as if over a short way.
    Point shortest = new Point(0, 0, rx.wavelength() / (2 * Math.PI));
    List<Point> baselines =
        IntStream.range(0, count())
            .mapToObj(c -> ends().get(0).get(c).minus(ends().get(1).get(c)))
            .map(baseline -> baseline.length() < shortest.length() ? shortest : baseline)
            .toList();
    return at(baselines, List.of(), rx.wavelength());
  }

  /** The greatest range at which a target is placed. */
  public double maxRange() {
    double size = Math.max(rx.wavelength(), 2 * rx.radius());
    return FAR_FIELD * size * size / rx.wavelength();
  }

  /**
   * The phase exp(−jkd) of a point in each channel, times the channel's root weight, at the
   * carrier.
   */
  public ComplexMatrix phases(Point point) {
    return phases(point, 2 * Math.PI / rx.wavelength());
  }

  /** The steering vector of a point: the phase and the spreading of its path in each channel. */
  ComplexMatrix response(Point point, double wavenumber) {
    return Rows.of(sources(List.of(point), wavenumber, BasisKind.MATCHED)).sample(nodes);
  }

  ComplexMatrix phases(Point point, double wavenumber) {
    return Rows.of(sources(List.of(point), wavenumber, BasisKind.PHASE)).sample(nodes);
  }

  /**
   * Points as the kernels take them, with the leg from each channel's transmitter if it has one.
   */
  List<Source> sources(List<Point> points, double wavenumber, BasisKind kind) {
    List<Source> sources = rx.sources(points, wavenumber, kind);
    ArrayGeometry second = tx;
    return second == null
        ? sources
        : sources.stream()
            .map(
                one ->
                    one.with(
                        new Source.Leg(
                            second.elements(), second.frame(one.position()), second.directivity())))
            .toList();
  }

  Antennas antennas() {
    Antennas known = antennas;
    if (known == null) {
      known = Antennas.of(ends());
      antennas = known;
    }
    return known;
  }
}
