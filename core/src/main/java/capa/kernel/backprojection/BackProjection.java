package capa.kernel.backprojection;

import capa.matrix.RealVectors;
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
  /** Looking a range profile up costs about as much as adding this many samples. */
  private static final int PROFILE_TERMS = 4;

  private static final long TERMS_WORTH_THREADS = 1_000_000;

  /** Making a range profile costs about as much as adding its frequencies at this many points. */
  private static final int POINTS_WORTH_PROFILES = 900;

  /** The range profiles may take 128 MiB. */
  private static final long MAX_PROFILE_BINS = 1 << 25;

  private final ChannelSamples samples;
  private final int sampleCount;
  private final boolean evenBand;

  /** This factor brings the samples into the range of floats. */
  private final double scale;

  private @Nullable Summation summation;
  private boolean profiled;

  /** The count is that of the samples that are not missing. */
  public BackProjection(ChannelSamples samples, int sampleCount) {
    this.samples = samples;
    this.sampleCount = sampleCount;
    double energy = samples.values().normSquared();
    scale = energy > 0 ? 1 / Math.sqrt(energy) : 1;
    evenBand = RangeProfiles.isEvenBand(samples.wavenumbers());
  }

  /** The cost of one channel and snapshot at one point, in samples added. */
  public static long cost(double[] wavenumbers, boolean coherent) {
    return 1L
        + (RangeProfiles.canRepresent(wavenumbers, coherent) ? PROFILE_TERMS : wavenumbers.length);
  }

  /** The power at each point. {@code done} hears how many points each finished block held. */
  public double[] power(List<Point> points, IntConsumer done) {
    long terms =
        cost(samples.wavenumbers(), samples.coherent())
            * samples.snapshots()
            * samples.values().columns()
            * points.size();
    Projector projector =
        Vectors.useToProject(terms) ? VectorProjector.INSTANCE : ScalarProjector.INSTANCE;
    Summation chosen = summationFor(points.size());
    // Even a few points are halved, for two cores.
    int each = Math.min(chosen.points(), PointBlock.padded((points.size() + 1) / 2));
    double[] power = new double[points.size()];
    Work.map(
        (points.size() + each - 1) / each,
        terms > TERMS_WORTH_THREADS,
        piece -> {
          List<Point> run =
              points.subList(piece * each, Math.min(points.size(), (piece + 1) * each));
          System.arraycopy(power(chosen, projector, run), 0, power, piece * each, run.size());
          done.accept(run.size());
          return piece;
        });
    return power;
  }

  /** The quickest way to sum for so many points, unless one is ready that will do. */
  Summation summationFor(int points) {
    long bins =
        (long) RangeProfiles.bins(samples.frequencies())
            * samples.snapshots()
            * samples.values().columns();
    boolean summed = evenBand && samples.coherent();
    if (summed && !profiled && points > POINTS_WORTH_PROFILES && bins <= MAX_PROFILE_BINS) {
      summation = ChannelSums.ofProfiles(samples, scale);
      profiled = true;
    } else if (summation == null) {
      summation =
          !summed && samples.antennas().areShared()
              ? new PairSums(samples, scale)
              : evenBand
                  ? ChannelSums.ofBands(samples, scale)
                  : ChannelSums.ofSamples(samples, scale);
    }
    return summation;
  }

  double[] power(Summation chosen, Projector projector, List<Point> run) {
    List<Point> antennas = samples.antennas().fast();
    PointBlock block = new PointBlock(run, antennas.get(antennas.size() / 2), samples.gainCount());
    chosen.addTo(block, projector);
    double[] power = block.energies(run.size());
    RealVectors.scale(power, (double) samples.gainCount() / sampleCount / scale / scale);
    return power;
  }
}
