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

  private final boolean evenBand;

  BackProjection(Samples samples) {
    this.samples = samples;
    origin = samples.channels().rx().get(samples.channels().count() / 2);
    live = samples.channels().live();
    double energy = samples.values().normSquared();
    scale = energy > 0 ? 1 / Math.sqrt(energy) : 1;
    evenBand = RangeProfiles.suit(samples.wavenumbers(), samples.coherent());
  }

  /** The cost of one channel and snapshot at one point, in samples added. */
  static long terms(double[] wavenumbers, boolean coherent) {
    return 1L + (RangeProfiles.suit(wavenumbers, coherent) ? PROFILE_TERMS : wavenumbers.length);
  }

  /** The gain of each of a few points. */
  public static double[] gains(Samples samples, List<Point> points) {
    double[] gains = new double[points.size()];
    new BackProjection(samples).addGains(points, gains, done -> {});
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
    RangeProfiles profiles = evenBand && points.size() > POINTS_WORTH_PROFILES ? profiles() : null;
    Work.map(
        (points.size() + Block.CAPACITY - 1) / Block.CAPACITY,
        terms > TERMS_WORTH_THREADS,
        piece -> {
          int from = piece * Block.CAPACITY;
          List<Point> run = points.subList(from, Math.min(points.size(), from + Block.CAPACITY));
          addGains(projector, profiles, run, gains, from);
          done.accept(run.size());
          return piece;
        });
  }

  RangeProfiles profiles() {
    return new RangeProfiles(samples, scale);
  }

  void addGains(
      Projector projector,
      @Nullable RangeProfiles profiles,
      List<Point> run,
      double[] gains,
      int from) {
    Block block = new Block(run, origin, samples.sets());
    List<List<Point>> ends = samples.channels().ends();
    // Pairs are usually listed with one end standing still, whose distances are then kept.
    List<Point> rx = ends.get(0);
    List<Point> last = ends.get(ends.size() - 1);
    boolean rxStands = live.length > 1 && rx.get(live[0]).equals(rx.get(live[1]));
    List<Point> slow = rxStands ? rx : last;
    List<Point> fast = rxStands ? last : rx;
    Point kept = null;
    for (int channel : live) {
      if (channel % CHANNELS_BETWEEN_CHECKS == 0) {
        Work.checkCancelled();
      }
      if (ends.size() > 1 && !slow.get(channel).equals(kept)) {
        kept = slow.get(channel);
        projector.addDistances(block, shifted(kept), Block.ZEROS, block.leg);
      }
      if (fast.get(channel).equals(kept)) {
        block.goAndReturn();
      } else {
        projector.addDistances(block, shifted(fast.get(channel)), block.leg, block.path);
      }
      add(projector, profiles, block, channel);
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

  private void add(
      Projector projector, @Nullable RangeProfiles profiles, Block block, int channel) {
    Channels channels = samples.channels();

    int snapshots = samples.snapshots();
    if (profiles != null) {
      for (int snapshot = 0; snapshot < snapshots; snapshot++) {
        projector.addProfile(block, profiles, snapshot * channels.count() + channel, snapshot);
      }
      return;
    }
    if (evenBand) {
      for (int snapshot = 0; snapshot < snapshots; snapshot++) {
        addBand(projector, block, channel, snapshot);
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

  private void addBand(Projector projector, Block block, int channel, int snapshot) {
    double[] k = samples.wavenumbers();
    float[] re = new float[k.length];
    float[] im = new float[k.length];
    int stride = samples.snapshots() * samples.channels().count();
    for (int f = 0, at = snapshot * samples.channels().count() + channel;
        f < k.length;
        f++, at += stride) {
      re[f] = (float) (scale * samples.values().re()[at]);
      im[f] = (float) (scale * samples.values().im()[at]);
    }
    projector.addBand(
        block,
        (float) (k[0] / (2 * Math.PI)),
        (float) (RangeProfiles.step(k) / (2 * Math.PI)),
        re,
        im,
        snapshot);
  }

  private float[] shifted(Point antenna) {
    Point at = antenna.minus(origin);
    return new float[] {(float) at.x(), (float) at.y(), (float) at.z()};
  }
}
