package capa.envelope;

import capa.imaging.BackProjection;
import capa.imaging.Samples;
import capa.matrix.ComplexMatrix;
import capa.scene.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/** What some bodies leave of an echo: noise, clutter, and targets that are yet to be found. */
final class Residue {
  /** The surroundings of a point reach this many widths, or about four beams, to each side. */
  private static final double SURROUNDINGS = 7;

  /** Noise is as strong this many times further out, and again. */
  private static final double FURTHER = 8;

  /** The background of noise is within this factor of its variance, but for a rare chance. */
  private static final double EVEN = 2;

  private static final int PROBES = 128;

  /** The probes of white noise read this many times its level too rarely to matter. */
  private static final double CLUTTERED = 1.7;

  final Samples samples;
  final double energy;

  /** The variance that it would have as white noise. */
  final double measured;

  /** That, or the least that is believed. */
  final double white;

  private final Setting setting;
  private final Map<Point, Double> levels = new HashMap<>();

  Residue(Setting setting, ComplexMatrix values, double unknowns, double leastNoise) {
    this.setting = setting;
    samples = setting.samples().with(values);
    energy = values.normSquared();
    double count = (double) samples.channels().live().length * values.rows();
    measured = energy / Math.max(1, count - unknowns);
    white = Math.max(leastNoise, measured);
  }

  double[] gains(List<Point> points) {
    return BackProjection.gains(samples, points);
  }

  /** The variance of white noise that would fill the image round a point as this does. */
  double level(Point point) {
    double local = levels.computeIfAbsent(point, at -> background(at, SURROUNDINGS));
    return local > CLUTTERED * white ? local : white;
  }

  /**
   * Whether it fills the image evenly, near a point and far from it, as noise does and no echo
   * would.
   */
  boolean isMostlyNoise(Point point) {
    return DoubleStream.of(1, FURTHER, FURTHER * FURTHER)
        .map(times -> background(point, times * SURROUNDINGS) / measured)
        .allMatch(ratio -> ratio < EVEN && ratio > 1 / EVEN);
  }

  /** The variance that the median gain implies, among points within so many widths of one. */
  private double background(Point point, double reach) {
    List<Point> steps = setting.sharpness().steps(point, setting.free());
    SplittableRandom random = new SplittableRandom(PROBES);
    List<Point> probes = new ArrayList<>();
    for (int i = 0; i < PROBES; i++) {
      Point probe = point;
      for (Point step : steps) {
        probe = probe.plus(step.times(random.nextDouble(-reach, reach)));
      }
      probes.add(probe);
    }
    double[] gains = gains(probes);
    Arrays.sort(gains);
    // The median of a sum of n unit exponentials is near n − 0.31.
    return gains[PROBES / 2] / (samples.sets() - 0.31);
  }
}
