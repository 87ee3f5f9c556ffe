package capa.imaging;

import capa.parallel.Vectors;
import capa.parallel.Work;
import capa.scene.Point;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The energy that one point would explain of an echo, by its phase alone. Ignoring how the
 * amplitude falls costs little, and keeps points beside an antenna from standing out.
 */
public final class BackProjection {
  /** One sample added at one point costs about as much as this many multiply-adds in doubles. */
  private static final long TERM_COST = 12;

  /** Looking a profile up costs about as much as adding this many samples. */
  private static final int PROFILE_TERMS = 4;

  private static final int CHANNELS_BETWEEN_CHECKS = 16;
  private static final long TERMS_WORTH_THREADS = 2_000_000;

  /** Making a profile costs about as much as adding its frequencies at this many points. */
  private static final int POINTS_WORTH_PROFILES = 1000;

  private final Samples samples;
  private final Point origin;
  private final int[] live;

  /** Brings the samples into the range of floats. */
  private final double scale;

  private final @Nullable RangeProfiles profiles;

  /** For an echo that will be focused at very many points. */
  BackProjection(Samples samples) {
    this(samples, true);
  }

  private BackProjection(Samples samples, boolean manyPoints) {
    this.samples = samples;
    origin = samples.channels().rx().get(samples.channels().count() / 2);
    live = samples.channels().live();
    double energy = samples.values().normSquared();
    scale = energy > 0 ? 1 / Math.sqrt(energy) : 1;
    profiles =
        manyPoints && RangeProfiles.suit(samples.wavenumbers(), samples.coherent())
            ? new RangeProfiles(samples, scale)
            : null;
  }

  /** The cost of one channel and snapshot at one point, in samples added. */
  static long terms(double[] wavenumbers, boolean coherent) {
    return 1L + (RangeProfiles.suit(wavenumbers, coherent) ? PROFILE_TERMS : wavenumbers.length);
  }

  /** The gain of each of a few points. */
  public static double[] gains(Samples samples, List<Point> points) {
    double[] gains = new double[points.size()];
    new BackProjection(samples, points.size() > POINTS_WORTH_PROFILES)
        .addGains(points, gains, done -> {});
    return gains;
  }

  /** Adds each point's gain, and tells how many points each finished block held. */
  void addGains(List<Point> points, double[] gains, IntConsumer done) {
    long terms =
        terms(samples.wavenumbers(), samples.coherent())
            * samples.snapshots()
            * live.length
            * points.size();
    Projector projector =
        Vectors.useFor(TERM_COST * terms) ? VectorProjector.INSTANCE : ScalarProjector.INSTANCE;
    Work.map(
        (points.size() + Block.CAPACITY - 1) / Block.CAPACITY,
        terms > TERMS_WORTH_THREADS,
        piece -> {
          int from = piece * Block.CAPACITY;
          List<Point> run = points.subList(from, Math.min(points.size(), from + Block.CAPACITY));
          addGains(projector, run, gains, from);
          done.accept(run.size());
          return piece;
        });
  }

  void addGains(Projector projector, List<Point> run, double[] gains, int from) {
    Block block = new Block(run, origin, samples.sets());
    for (int channel : live) {
      if (channel % CHANNELS_BETWEEN_CHECKS == 0) {
        Work.checkCancelled();
      }
      add(projector, block, channel);
    }
    double perSum = (double) live.length * samples.values().rows() / samples.sets();
    for (int set = 0; set < samples.sets(); set++) {
      for (int i = 0; i < run.size(); i++) {
        double re = block.re[set][i] / scale;
        double im = block.im[set][i] / scale;
        gains[from + i] += (re * re + im * im) / perSum;
      }
    }
  }

  private void add(Projector projector, Block block, int channel) {
    Channels channels = samples.channels();
    Point rx = channels.rx().get(channel);
    boolean monostatic = !channels.tx().isEmpty() && rx.equals(channels.tx().get(channel));
    projector.addDistances(block, shifted(rx), 0, monostatic ? 2 : 1);
    if (!channels.tx().isEmpty() && !monostatic) {
      projector.addDistances(block, shifted(channels.tx().get(channel)), 1, 1);
    }
    int snapshots = samples.snapshots();
    if (profiles != null) {
      for (int snapshot = 0; snapshot < snapshots; snapshot++) {
        projector.addProfile(block, profiles, snapshot * channels.count() + channel, snapshot);
      }
      return;
    }
    for (int row = 0; row < samples.values().rows(); row++) {
      int at = row * channels.count() + channel;
      projector.addSample(
          block,
          (float) (samples.wavenumbers()[row / snapshots] / (2 * Math.PI)),
          (float) (scale * samples.values().re()[at]),
          (float) (scale * samples.values().im()[at]),
          samples.setOf(row));
    }
  }

  private float[] shifted(Point antenna) {
    Point at = antenna.minus(origin);
    return new float[] {(float) at.x(), (float) at.y(), (float) at.z()};
  }
}
