package capa.imaging;

import capa.parallel.Vectors;
import capa.parallel.Work;
import capa.scene.Point;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * The energy that one point would explain of an echo, by its phase alone. Ignoring how the
 * amplitude falls costs little, and keeps points beside an antenna from standing out.
 */
public final class BackProjection {
  /** One sample added at one point costs about as much as this many multiply-adds in doubles. */
  private static final long TERM_COST = 12;

  /** Looking a profile up costs about as much as adding this many samples. */
  private static final int PROFILE_TERMS = 4;

  private static final long TERMS_WORTH_THREADS = 1_000_000;

  /** Making a profile costs about as much as adding its frequencies at this many points. */
  private static final int POINTS_WORTH_PROFILES = 900;

  private final List<Samples> parts;
  private final Point origin;

  /** Brings the samples into the range of floats. */
  private final double scale;

  private final boolean evenBand;
  private final long termsAtAPoint;
  private List<Summation> summations = List.of();
  private boolean profiled;

  /** For parts of an aperture with one band, whose energies add. */
  BackProjection(List<Samples> parts) {
    this.parts = parts;
    Samples first = parts.get(0);
    origin = first.channels().rx().get(first.channels().count() / 2);
    double energy = parts.stream().mapToDouble(part -> part.values().normSquared()).sum();
    scale = energy > 0 ? 1 / Math.sqrt(energy) : 1;
    evenBand = RangeProfiles.suit(first.wavenumbers(), first.coherent());
    termsAtAPoint =
        terms(first.wavenumbers(), first.coherent())
            * first.snapshots()
            * parts.stream().mapToInt(part -> part.channels().live().length).sum();
  }

  /** The cost of one channel and snapshot at one point, in samples added. */
  static long terms(double[] wavenumbers, boolean coherent) {
    return 1L + (RangeProfiles.suit(wavenumbers, coherent) ? PROFILE_TERMS : wavenumbers.length);
  }

  /** The gain of each of a few points. */
  public static double[] gains(Samples samples, List<Point> points) {
    return points.isEmpty()
        ? new double[0]
        : new BackProjection(List.of(samples)).gains(points, done -> {});
  }

  /** Each point's gain. It tells how many points each finished block held. */
  double[] gains(List<Point> points, IntConsumer done) {
    long terms = termsAtAPoint * points.size();
    Projector projector =
        Vectors.useFor(TERM_COST * terms) ? VectorProjector.INSTANCE : ScalarProjector.INSTANCE;
    prepareFor(points.size());
    // Few points are halved for two cores.
    int each =
        Math.min(summations.get(0).points(), Block.padded(points.size() / 2 + points.size() % 2));
    double[] gains = new double[points.size()];
    Work.map(
        (points.size() + each - 1) / each,
        terms > TERMS_WORTH_THREADS,
        piece -> {
          List<Point> run =
              points.subList(piece * each, Math.min(points.size(), (piece + 1) * each));
          System.arraycopy(gains(projector, run), 0, gains, piece * each, run.size());
          done.accept(run.size());
          return piece;
        });
    return gains;
  }

  /** Chooses the quickest way for so many points, unless one is ready that will do. */
  void prepareFor(int points) {
    if (evenBand && !profiled && points > POINTS_WORTH_PROFILES) {
      summations = parts.stream().map(part -> ChannelSums.ofProfiles(part, scale)).toList();
      profiled = true;
    } else if (summations.isEmpty()) {
      summations = Work.map(parts.size(), true, part -> direct(parts.get(part)));
    }
  }

  private Summation direct(Samples part) {
    if (evenBand) {
      return ChannelSums.ofBands(part, scale);
    }
    return part.channels().antennas().areShared()
        ? new PairSums(part, scale)
        : ChannelSums.ofSamples(part, scale);
  }

  double[] gains(Projector projector, List<Point> run) {
    Block block = new Block(run, origin, parts.get(0).sets());
    double[] gains = new double[run.size()];
    for (int i = 0; i < parts.size(); i++) {
      Samples part = parts.get(i);
      summations.get(i).addTo(block, projector);
      double summed = (double) part.channels().live().length * part.values().rows() / part.sets();
      block.moveEnergies(1 / summed, gains);
    }
    Arrays.setAll(gains, i -> gains[i] / scale / scale);
    return gains;
  }
}
