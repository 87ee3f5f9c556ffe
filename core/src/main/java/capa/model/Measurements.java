package capa.model;

import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.parallel.Work;
import capa.quadrature.Nodes;
import capa.scene.Axis;
import capa.scene.Coherence;
import capa.scene.Point;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The samples of an echo, along the axes of frequency, snapshot, pulse and channel, each with a
 * weight and a time.
 *
 * @param samples a matrix for each frequency, with a row for each pulse of each snapshot in turn. A
 *     sample is multiplied by the root of its node's quadrature weight, so the noise has one
 *     variance everywhere.
 * @param weights for each row of each frequency in turn, the factor of the echo in each channel. It
 *     is 0 where the sample is missing, which is then 0 itself, and otherwise 1 unless the samples
 *     have been condensed. Empty if all are 1.
 * @param noise the variance of the noise if it is stated; otherwise the least that is believed
 */
public record Measurements(
    Channels channels,
    List<Double> wavenumbers,
    SampleTimes times,
    List<ComplexMatrix> samples,
    List<double[]> weights,
    double noise,
    boolean noiseStated) {

  /** Rounding hides whatever is 200 dB below the mean sample. */
  private static final double MIN_NOISE_SHARE = 1e-20;

  /** A target 35 dB below each sample's noise still stands out of this many samples. */
  private static final int THINNED_SAMPLES = 300_000;

  /** Fewer channels of a large aperture would raise its side lobes above −30 dB. */
  private static final int MIN_THINNED_CHANNELS = 2048;

  /** Work on fewer samples than this does not repay a second thread. */
  private static final int PARALLEL_SAMPLES = 4000;

  /**
   * Snapshots of one frequency that have the same weights, which are part of the nodes'. If the
   * samples have times, it is one snapshot in one row, and the nodes are repeated for each pulse.
   */
  public record Block(int frequency, int firstSnapshot, ComplexMatrix samples, Nodes nodes) {}

  /** Samples that are all taken at one instant. */
  public Measurements(
      Channels channels,
      List<Double> wavenumbers,
      List<ComplexMatrix> samples,
      List<double[]> weights,
      double noise,
      boolean noiseStated) {
    this(channels, wavenumbers, SampleTimes.INSTANT, samples, weights, noise, noiseStated);
  }

  /** Complete samples of a wave with this speed, with a stated noise. */
  public static Measurements of(
      Channels channels,
      List<Double> frequencies,
      double speed,
      List<ComplexMatrix> samples,
      double noise) {
    return new Measurements(
        channels, Physics.wavenumbers(frequencies, speed), samples, List.of(), noise, true);
  }

  /** What is unknown of a target in this band. */
  public Parameters parameters(List<Axis> known, Coherence coherence) {
    return Parameters.of(known, coherence, wavenumbers);
  }

  public int frequencyCount() {
    return samples.size();
  }

  public int snapshots() {
    return rows() / times.pulseCount();
  }

  private int rows() {
    return samples.get(0).rows();
  }

  /** The number of samples that are not missing. */
  public int sampleCount() {
    return weights.isEmpty()
        ? frequencyCount() * samples.get(0).re().length
        : weights.stream().mapToInt(Measurements::present).sum();
  }

  private static int present(double[] weights) {
    int count = 0;
    for (double weight : weights) {
      count += weight > 0 ? 1 : 0;
    }
    return count;
  }

  /** The weights of one row at one frequency; empty if all are 1. */
  double[] weightsOf(int frequency, int row) {
    return weights.isEmpty() ? new double[0] : weights.get(frequency * rows() + row);
  }

  /** Whether the samples hold only the real part of the echo, as one converter's do. */
  public boolean isReal() {
    return samples.stream().allMatch(part -> RealVectors.dot(part.im(), part.im()) == 0);
  }

  public double energy() {
    double energy = 0;
    for (ComplexMatrix part : samples) {
      energy += part.normSquared();
    }
    return energy;
  }

  /** The steering vector of a point at one frequency, as a row. */
  public ComplexMatrix response(Point point, int frequency) {
    return channels.response(point, wavenumbers.get(frequency));
  }

  /** The shortest wavelength. */
  public double wavelength() {
    return 2 * Math.PI / Collections.max(wavenumbers);
  }

  public double wavelength(int frequency) {
    return 2 * Math.PI / wavenumbers.get(frequency);
  }

  /** The change of a path's rate that the pulses cannot tell from none, in the band's middle. */
  public double ratePeriod() {
    return 4
        * Math.PI
        / (Collections.min(wavenumbers) + Collections.max(wavenumbers))
        / times.interval();
  }

  /** The samples in order, in as few blocks as their weights allow. */
  public List<Block> blocks() {
    return SampleBlocks.of(this);
  }

  /** The results of some pieces of work on the samples, from all cores if that is quicker. */
  public <T> List<T> map(int pieces, IntFunction<T> piece) {
    boolean parallel =
        (long) frequencyCount() * ((long) channels.count() * times.pulseCount() + 100)
            > PARALLEL_SAMPLES;
    return Work.map(pieces, parallel, piece);
  }

  /** Other samples on the same axes. */
  public Measurements with(List<ComplexMatrix> others) {
    return new Measurements(channels, wavenumbers, times, others, weights, noise, noiseStated);
  }

  /** The same samples, taken to be from other channels. */
  public Measurements on(Channels others) {
    return new Measurements(others, wavenumbers, times, samples, weights, noise, noiseStated);
  }

  public Measurements withWeights(List<double[]> others) {
    return new Measurements(channels, wavenumbers, times, samples, others, noise, noiseStated);
  }

  /** The same samples, taken to be from these times. */
  public Measurements at(SampleTimes others) {
    return new Measurements(channels, wavenumbers, others, samples, weights, noise, noiseStated);
  }

  /** The samples of so many pulses in the middle of the train. */
  public Measurements middlePulses(int count) {
    int pulses = times.pulseCount();
    int first = (pulses - count) / 2;
    return count == pulses
        ? this
        : ofRows(
                IntStream.range(0, snapshots() * count)
                    .map(i -> i / count * pulses + first + i % count)
                    .toArray())
            .at(times.ofPulses(first, count));
  }

  /**
   * The samples with their two axes of rows exchanged, of which the outer one has this length now.
   * Users' echoes have the pulses outside the snapshots.
   */
  public Measurements withRowsTransposed(int outer) {
    return outer == 1 || outer == rows()
        ? this
        : ofRows(
            IntStream.range(0, rows())
                .map(i -> i % outer * (rows() / outer) + i / outer)
                .toArray());
  }

  private Measurements ofRows(int[] rows) {
    int[] columns = IntStream.range(0, channels.count()).toArray();
    return with(samples.stream().map(part -> part.select(rows, columns)).toList())
        .withWeights(
            IntStream.range(0, weights.size() / rows() * rows.length)
                .mapToObj(i -> weights.get(i / rows.length * rows() + rows[i % rows.length]))
                .toList());
  }

  /**
   * The samples of enough channels for a search or a plot, which are spread over the whole
   * aperture. The nodes must have a weight of 1, as a recording's have.
   */
  public Measurements thinned() {
    int most = Math.max(MIN_THINNED_CHANNELS, THINNED_SAMPLES / frequencyCount());
    if (channels.count() <= most) {
      return this;
    }
    int[] kept = Channels.thinned(IntStream.range(0, channels.count()).toArray(), most);
    return select(channels.select(kept), kept, 0, frequencyCount());
  }

  public Measurements conjugate() {
    return with(samples.stream().map(ComplexMatrix::conjugate).toList());
  }

  /** These samples plus a multiple of others on the same axes. */
  public Measurements plus(double factor, Measurements other) {
    return with(map(frequencyCount(), f -> samples.get(f).plus(factor, other.samples.get(f))));
  }

  public Measurements withNoise(double variance) {
    return new Measurements(channels, wavenumbers, times, samples, weights, variance, noiseStated);
  }

  public Measurements withUnknownNoise() {
    double least = Math.max(1e-300, MIN_NOISE_SHARE * energy() / sampleCount());
    return new Measurements(channels, wavenumbers, times, samples, weights, least, false);
  }

  /**
   * The samples of the channels {@code selected}, which have these indices, at some frequencies.
   */
  public Measurements select(Channels selected, int[] indices, int first, int count) {
    List<ComplexMatrix> kept = samples.subList(first, first + count);
    List<double[]> keptWeights =
        weights.isEmpty() ? weights : weights.subList(first * rows(), (first + count) * rows());
    if (selected != channels) {
      int[] rows = IntStream.range(0, rows()).toArray();
      kept = kept.stream().map(part -> part.select(rows, indices)).toList();
      keptWeights =
          keptWeights.stream()
              .map(row -> Arrays.stream(indices).mapToDouble(c -> row[c]).toArray())
              .toList();
    }
    return new Measurements(
        selected,
        wavenumbers.subList(first, first + count),
        selected == channels ? times : times.ofChannels(indices),
        kept,
        keptWeights,
        noise,
        noiseStated);
  }
}
