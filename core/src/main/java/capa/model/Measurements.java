package capa.model;

import capa.matrix.ComplexMatrix;
import capa.matrix.RealVectors;
import capa.parallel.Work;
import capa.quadrature.Nodes;
import capa.quadrature.WeightedNodes;
import capa.scene.Axis;
import capa.scene.Coherence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The samples of an echo, along the axes of frequency, snapshot and channel, each with a weight.
 *
 * @param samples a matrix for each frequency, with a row for each snapshot. A sample is multiplied
 *     by the root of its node's quadrature weight, so the noise has one variance everywhere.
 * @param weights for each snapshot of each frequency in turn, 1 in each channel that holds a sample
 *     and 0 where the sample is missing, and is then 0 itself. Empty if none is missing.
 * @param noise the variance of the noise if it is stated; otherwise the least that is believed
 */
public record Measurements(
    Channels channels,
    List<Double> wavenumbers,
    List<ComplexMatrix> samples,
    List<double[]> weights,
    double noise,
    boolean noiseStated) {
  /** Rounding hides whatever is 200 dB below the mean sample. */
  private static final double MIN_NOISE_SHARE = 1e-20;

  /** Work on fewer samples than this does not repay a second thread. */
  private static final int PARALLEL_SAMPLES = 4000;

  /** Snapshots of one frequency that have the same weights, which are part of the nodes'. */
  public record Block(int frequency, int firstSnapshot, ComplexMatrix samples, Nodes nodes) {}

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
    return samples.get(0).rows();
  }

  /** The number of samples that are not missing. */
  public int sampleCount() {
    return weights.isEmpty()
        ? frequencyCount() * samples.get(0).re().length
        : (int) weights.stream().mapToDouble(row -> RealVectors.dot(row, row)).sum();
  }

  public double energy() {
    double energy = 0;
    for (ComplexMatrix part : samples) {
      energy += part.normSquared();
    }
    return energy;
  }

  /** The shortest wavelength. */
  public double wavelength() {
    return 2 * Math.PI / Collections.max(wavenumbers);
  }

  public double wavelength(int frequency) {
    return 2 * Math.PI / wavenumbers.get(frequency);
  }

  /** The samples in order, in as few blocks as their weights allow. */
  public List<Block> blocks() {
    List<Block> blocks = new ArrayList<>();
    for (int f = 0; f < frequencyCount(); f++) {
      if (weights.isEmpty()) {
        blocks.add(new Block(f, 0, samples.get(f), channels.nodes()));
        continue;
      }
      List<double[]> rows = weights.subList(f * snapshots(), (f + 1) * snapshots());
      int height = rows.stream().allMatch(row -> Arrays.equals(row, rows.get(0))) ? rows.size() : 1;
      for (int l = 0; l < rows.size(); l += height) {
        blocks.add(
            new Block(
                f,
                l,
                samples.get(f).block(l, height, 0, channels.count()),
                new WeightedNodes(channels.nodes(), rows.get(l))));
      }
    }
    return blocks;
  }

  /** The results of some pieces of work on the samples, from all cores if that is quicker. */
  public <T> List<T> map(int pieces, IntFunction<T> piece) {
    boolean parallel = (long) frequencyCount() * (channels.count() + 100) > PARALLEL_SAMPLES;
    return Work.map(pieces, parallel, piece);
  }

  /** Other samples on the same axes. */
  public Measurements with(List<ComplexMatrix> others) {
    return new Measurements(channels, wavenumbers, others, weights, noise, noiseStated);
  }

  /** The same samples, taken to be from other channels. */
  public Measurements on(Channels others) {
    return new Measurements(others, wavenumbers, samples, weights, noise, noiseStated);
  }

  public Measurements withWeights(List<double[]> others) {
    return new Measurements(channels, wavenumbers, samples, others, noise, noiseStated);
  }

  /** The samples of at most so many channels, which are spread over the whole aperture. */
  public Measurements thinned(int most) {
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

  public Measurements withUnknownNoise() {
    double least = Math.max(1e-300, MIN_NOISE_SHARE * energy() / sampleCount());
    return new Measurements(channels, wavenumbers, samples, weights, least, false);
  }

  /**
   * The samples of the channels {@code selected}, which have these indices, at some frequencies.
   */
  public Measurements select(Channels selected, int[] indices, int first, int count) {
    List<ComplexMatrix> kept = samples.subList(first, first + count);
    List<double[]> keptWeights =
        weights.isEmpty()
            ? weights
            : weights.subList(first * snapshots(), (first + count) * snapshots());
    if (selected != channels) {
      int[] rows = IntStream.range(0, snapshots()).toArray();
      kept = kept.stream().map(part -> part.select(rows, indices)).toList();
      keptWeights =
          keptWeights.stream()
              .map(row -> Arrays.stream(indices).mapToDouble(c -> row[c]).toArray())
              .toList();
    }
    return new Measurements(
        selected, wavenumbers.subList(first, first + count), kept, keptWeights, noise, noiseStated);
  }
}
