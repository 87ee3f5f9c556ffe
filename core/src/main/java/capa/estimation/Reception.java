package capa.estimation;

import capa.kernel.LinearCombination;
import capa.kernel.Source;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.model.ArrayGeometry;
import capa.parallel.Work;
import capa.quadrature.Grid;
import capa.quadrature.Nodes;
import capa.scenario.BasisKind;
import capa.scene.Aperture;
import capa.scene.Point;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a receiver heard at its nodes.
 *
 * @param paired for a recording of a round trip, each node's own transmitter
 * @param samples for each frequency, a row for each snapshot. Each carries the root of its node's
 *     weight, so its noise has the variance σ².
 * @param noise σ²; where none was stated, the least that the samples' digits could show
 */
public record Reception(
    ArrayGeometry rx,
    @Nullable ArrayGeometry paired,
    Nodes nodes,
    List<Double> wavenumbers,
    List<ComplexMatrix> samples,
    double noise,
    @Nullable Gaps gaps) {

  /**
   * With no noise stated, nothing below this share of the mean sample's energy is believed: 200 dB.
   */
  private static final double MIN_NOISE = 1e-20;

  /** An even grid of which only these cells are the nodes, since the others are dead. */
  @SuppressWarnings("ArrayRecordComponent")
  record Gaps(Grid grid, int[] live) {}

  /** With no dead cells. */
  public Reception(
      ArrayGeometry rx,
      @Nullable ArrayGeometry paired,
      Nodes nodes,
      List<Double> wavenumbers,
      List<ComplexMatrix> samples,
      double noise) {
    this(rx, paired, nodes, wavenumbers, samples, noise, null);
  }

  /** The grid that the nodes are of, if they are. */
  Optional<Grid> grid() {
    return gaps != null
        ? Optional.of(gaps.grid)
        : Optional.of(nodes).filter(Grid.class::isInstance).map(Grid.class::cast);
  }

  /** One frequency's samples on the whole {@link #grid}, with zeros in dead cells. */
  ComplexMatrix onGrid(int frequency) {
    ComplexMatrix held = samples.get(frequency);
    if (gaps == null) {
      return held;
    }
    ComplexMatrix whole = new ComplexMatrix(held.rows(), gaps.grid.count());
    for (int i = 0; i < held.re().length; i++) {
      whole.set(
          i / held.columns(),
          gaps.live[i % held.columns()],
          held.get(i / held.columns(), i % held.columns()));
    }
    return whole;
  }

  /** Other samples, with a row for each snapshot of each frequency in turn. */
  Reception with(ComplexMatrix values) {
    return withSamples(wavenumbers, Stacks.split(values, frequencyCount()));
  }

  Reception conjugate() {
    return withSamples(wavenumbers, samples.stream().map(ComplexMatrix::conjugate).toList());
  }

  /** The same samples, with nothing known of their noise. */
  Reception withUnknownNoise() {
    double least = Math.max(1e-300, MIN_NOISE * energy() / sampleCount());
    return new Reception(rx, paired, nodes, wavenumbers, samples, least, gaps);
  }

  int frequencyCount() {
    return samples.size();
  }

  int snapshots() {
    return samples.get(0).rows();
  }

  int sampleCount() {
    return frequencyCount() * samples.get(0).re().length;
  }

  double energy() {
    double energy = 0;
    for (ComplexMatrix part : samples) {
      energy += part.normSquared();
    }
    return energy;
  }

  /** The shortest. */
  double wavelength() {
    return 2 * Math.PI / Collections.max(wavenumbers);
  }

  /** The range beyond which a wavefront is flat to every purpose: 10,000 D²/λ. */
  double farthest() {
    Aperture aperture = rx.aperture();
    double side =
        rx.isRectangle()
            ? Math.max(aperture.x().length(), aperture.y().length())
            : Math.max(wavelength(), aperture.diagonal());
    return 1e4 * Math.max(side, side * side / wavelength());
  }

  List<Source> sources(int frequency, List<Point> points, BasisKind kind) {
    List<Source> sources = rx.sources(points, wavenumbers.get(frequency), kind);
    ArrayGeometry second = paired;
    return second == null
        ? sources
        : sources.stream()
            .map(
                source ->
                    new Source(
                        source.position(),
                        source.frame(),
                        source.wavenumber(),
                        kind,
                        new Source.Leg(second.elements(), second.frame(source.position()))))
            .toList();
  }

  /** What each of some pieces of work on the samples gives, on all cores if that is worth it. */
  <T> List<T> map(int pieces, IntFunction<T> piece) {
    return Work.map(pieces, (long) pieces * (nodes.count() + 100) > 4000, piece);
  }

  /**
   * The noise that a fit must be judged against: as stated, or what is left unexplained if that is
   * more.
   */
  double effectiveNoise(double unexplainedEnergy) {
    return Math.max(noise, unexplainedEnergy / sampleCount());
  }

  /**
   * This plus the echoes of targets, whose amplitudes at each frequency have a row for each
   * snapshot.
   */
  public Reception plus(List<Point> positions, IntFunction<ComplexMatrix> amplitudes) {
    return withSamples(
        wavenumbers,
        map(
            frequencyCount(),
            f -> {
              ComplexMatrix sum =
                  new LinearCombination(
                          sources(f, positions, BasisKind.MATCHED), amplitudes.apply(f))
                      .sample(nodes);
              sum.add(samples.get(f));
              return sum;
            }));
  }

  /** Only these of the frequencies. */
  Reception at(int... frequencies) {
    return withSamples(
        Arrays.stream(frequencies).mapToObj(wavenumbers::get).toList(),
        Arrays.stream(frequencies).mapToObj(samples::get).toList());
  }

  private Reception withSamples(List<Double> others, List<ComplexMatrix> values) {
    return new Reception(rx, paired, nodes, others, values, noise, gaps);
  }
}
