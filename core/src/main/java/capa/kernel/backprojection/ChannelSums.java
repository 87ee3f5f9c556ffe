package capa.kernel.backprojection;

import capa.matrix.ComplexMatrix;
import capa.parallel.Work;
import capa.scene.Point;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Takes the channels one by one, and so suits any geometry. */
final class ChannelSums implements Summation {
  private static final int CHANNELS_BETWEEN_CHECKS = 16;

  /** About so many sums of a block stay in the first-level cache. */
  private static final int MAX_SUMS = 3000;

  /** Adds the channel with this fast antenna. The block holds any leg from its slow one. */
  private interface Adder {
    void add(PointBlock block, Projector projector, Point antenna, int channel);
  }

  private final Antennas antennas;
  private final int points;
  private final Adder adder;

  private ChannelSums(ChannelSamples samples, Adder adder) {
    antennas = samples.antennas();
    points = Math.min(PointBlock.CAPACITY, PointBlock.padded(MAX_SUMS / samples.gainCount() + 1));
    this.adder = adder;
  }

  /** Adds the samples one frequency at a time, which suits any band. */
  static Summation ofSamples(ChannelSamples samples, double scale) {
    ComplexMatrix values = samples.values();
    float[] cycles = new float[values.rows()];
    for (int row = 0; row < cycles.length; row++) {
      cycles[row] = Projector.cycles(samples.wavenumbers()[row / samples.snapshots()]);
    }
    int[] gains = IntStream.range(0, cycles.length).map(samples::gainOf).toArray();
    int legs = samples.antennas().fastLegs();
    return new ChannelSums(
        samples,
        (block, projector, antenna, channel) -> {
          for (int row = 0, at = channel; row < cycles.length; row++, at += values.columns()) {
            projector.addSample(
                block,
                antenna,
                legs,
                cycles[row],
                (float) (scale * values.re()[at]),
                (float) (scale * values.im()[at]),
                gains[row]);
          }
        });
  }

  /**
   * Takes each phase of an even band from the one before, with no sine. In a coherent band that is
   * Horner's rule, which is quickest for few points.
   */
  static Summation ofBands(ChannelSamples samples, double scale) {
    float[][] re = bands(samples, samples.values().re(), scale);
    float[][] im = bands(samples, samples.values().im(), scale);
    float first = Projector.cycles(samples.wavenumbers()[0]);
    float step = Projector.cycles(RangeProfiles.step(samples.wavenumbers()));
    int snapshots = samples.snapshots();
    int count = samples.values().columns();
    return new ChannelSums(
        samples,
        (block, projector, antenna, channel) -> {
          projector.putPaths(block, antenna, samples.antennas().fastLegs(), block.path);
          projector.putPhases(block.path, step, block.stepRe, block.stepIm);
          for (int snapshot = 0; snapshot < snapshots; snapshot++) {
            int band = snapshot * count + channel;
            if (samples.coherent()) {
              projector.putPolynomial(block, re[band], im[band]);
              projector.addRotated(block, block.path, first, snapshot);
            } else {
              projector.putPhases(block.path, first, block.cos, block.sin);
              projector.addEach(block, re[band], im[band], snapshot, snapshots);
            }
          }
        });
  }

  /** Looks such a band up in its range profiles, which is quickest for many points. */
  static Summation ofProfiles(ChannelSamples samples, double scale) {
    RangeProfiles profiles = new RangeProfiles(samples, scale);
    int count = samples.values().columns();
    return new ChannelSums(
        samples,
        (block, projector, antenna, channel) -> {
          projector.putPaths(block, antenna, samples.antennas().fastLegs(), block.path);
          for (int snapshot = 0; snapshot < block.re.length; snapshot++) {
            projector.putProfile(
                block, profiles.values[snapshot * count + channel], profiles.binsPerMetre);
            projector.addRotated(block, block.path, profiles.cyclesPerMetre, snapshot);
          }
        });
  }

  /** For each snapshot in turn, each channel's parts at all frequencies. */
  private static float[][] bands(ChannelSamples samples, double[] parts, double scale) {
    float[][] bands = new float[parts.length / samples.frequencies()][samples.frequencies()];
    // In strips, since each frequency lies in other lines of the cache.
    for (int first = 0; first < bands.length; first += PointBlock.LANES) {
      int end = Math.min(bands.length, first + PointBlock.LANES);
      for (int f = 0; f < samples.frequencies(); f++) {
        for (int i = first; i < end; i++) {
          bands[i][f] = (float) (scale * parts[f * bands.length + i]);
        }
      }
    }
    return bands;
  }

  @Override
  public int points() {
    return points;
  }

  @Override
  public void addTo(PointBlock block, Projector projector) {
    for (int run = 0; run < antennas.slow().size(); run++) {
      if (antennas.hasSlowLeg()) {
        Arrays.fill(block.leg, 0);
        projector.putPaths(block, antennas.slow().get(run), 1, block.leg);
      }
      for (int i = antennas.starts()[run]; i < antennas.starts()[run + 1]; i++) {
        if (i % CHANNELS_BETWEEN_CHECKS == 0) {
          Work.checkCancelled();
        }
        Point fast = antennas.fast().get(antennas.partners()[i]);
        adder.add(block, projector, fast, antennas.channels()[i]);
      }
    }
  }
}
