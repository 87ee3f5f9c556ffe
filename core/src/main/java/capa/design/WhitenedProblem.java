package capa.design;

import capa.integration.Factors;
import capa.manifold.Objective;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.matrix.Whitening;
import capa.model.ParameterMap;
import capa.model.Parameters;
import capa.model.Physics;
import capa.scene.Complex;
import capa.scene.Scene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A design problem in whitened coordinates, in which the power of a current is its squared norm.
 * Each frequency has a matrix U of coordinates with a row for each snapshot. U · delivered is the
 * illumination times each target's reflection. All the U have the same norm, and together they have
 * the norm 1.
 */
record WhitenedProblem(Parameters parameters, List<Channel> channels) {

  /**
   * The part of the problem that belongs to one frequency.
   *
   * @param delivered a row for each coordinate, and a column for each parameter's row of each
   *     sample of the positions
   * @param receiveGrams the receive Gram matrix G of each sample
   */
  record Channel(ComplexMatrix delivered, List<ComplexMatrix> receiveGrams) {

    /**
     * Builds a channel from the transposed transmit integrals Tᵀ, for a basis that {@code
     * whitening} makes orthonormal.
     */
    static Channel of(
        Whitening whitening,
        ComplexMatrix delivered,
        List<ComplexMatrix> receiveGrams,
        List<Complex> reflections) {
      ComplexMatrix whitened = whitening.matrix().transpose().times(delivered);
      int stride = receiveGrams.get(0).rows() / reflections.size();
      for (int row = 0; row < whitened.rows(); row++) {
        for (int column = 0; column < whitened.columns(); column++) {
          whitened.set(
              row,
              column,
              whitened
                  .get(row, column)
                  .times(reflections.get(column / stride % reflections.size())));
        }
      }
      return new Channel(whitened, receiveGrams);
    }
  }

  /**
   * A frequency that has fewer coordinates than another is padded with coordinates that have no
   * effect.
   */
  WhitenedProblem {
    int rank = channels.stream().mapToInt(channel -> channel.delivered.rows()).max().orElseThrow();
    channels =
        channels.stream()
            .map(channel -> new Channel(padded(channel.delivered, rank), channel.receiveGrams))
            .toList();
  }

  /** The problem at the positions aimed at, from each frequency's factors. */
  static WhitenedProblem nominal(
      Scene scene, Physics physics, List<Factors> factors, List<Whitening> whitenings) {
    ParameterMap map = physics.parameterMap(scene.positions());
    return new WhitenedProblem(
        physics.parameters(),
        physics.perFrequency(
            f ->
                Channel.of(
                    whitenings.get(f),
                    map.illumination(f, factors.get(f).transmit().transpose()),
                    List.of(map.receiveGram(factors.get(f).receiveGram())),
                    scene.reflections())));
  }

  private static ComplexMatrix padded(ComplexMatrix matrix, int rows) {
    return matrix.rows() == rows
        ? matrix
        : Stacks.of(List.of(matrix, new ComplexMatrix(rows - matrix.rows(), matrix.columns())));
  }

  /**
   * The relative decrease at which a design has converged. It is looser for many targets or
   * frequencies, which converge slowly and whose minima differ by far more.
   */
  double tolerance() {
    if (sampleCount() > 1) {
      return 1e-5;
    }
    return frequencyCount() > 1 || targetCount() > 16 ? 1e-6 : targetCount() > 4 ? 1e-8 : 1e-10;
  }

  int rank() {
    return channels.get(0).delivered.rows();
  }

  int frequencyCount() {
    return channels.size();
  }

  int sampleCount() {
    return channels.get(0).receiveGrams.size();
  }

  int targetCount() {
    return channels.get(0).receiveGrams.get(0).rows() / parameters.rows();
  }

  /**
   * The logarithm of the mean trace, up to a constant. Each call gives one with its own workspace.
   */
  Objective objective(int snapshots) {
    return objectives().apply(snapshots);
  }

  /** The same for several descents, which share whatever is only read. */
  IntFunction<Objective> objectives() {
    if (BandTrace.suits(this)) {
      return BandTrace.sharingTables(this);
    }
    return snapshots ->
        snapshots == 1 && sampleCount() == 1 && frequencyCount() == 1
            ? new OneSnapshotTrace(this)
            : new MeanTrace(this, snapshots);
  }

  /** The same problem, restricted to the subspace of currents that reach a target at all. */
  WhitenedProblem compressed() {
    return in(channels.stream().map(channel -> span(channel.delivered)).toList());
  }

  /** Orthonormal columns that span a matrix's. */
  static ComplexMatrix span(ComplexMatrix columns) {
    return columns.times(
        Whitening.of(columns.adjoint().times(columns), Whitening.INDEPENDENT / 1000).matrix());
  }

  /** The same problem, restricted at each frequency to the span of some orthonormal columns. */
  WhitenedProblem in(List<ComplexMatrix> spans) {
    return new WhitenedProblem(
        parameters,
        IntStream.range(0, spans.size())
            .mapToObj(
                f ->
                    new Channel(
                        spans.get(f).adjoint().times(channels.get(f).delivered),
                        channels.get(f).receiveGrams))
            .toList());
  }

  /** Packs the coordinates U of every frequency into one point. */
  double[] pack(IntFunction<ComplexMatrix> coordinates) {
    List<ComplexMatrix> parts = new ArrayList<>(frequencyCount());
    for (int f = 0; f < frequencyCount(); f++) {
      parts.add(coordinates.apply(f));
    }
    int size = parts.get(0).rows() * rank();
    double[] point = new double[2 * size * parts.size()];
    for (int f = 0; f < parts.size(); f++) {
      ComplexMatrix part =
          parts.get(f).columns() == rank()
              ? parts.get(f)
              : padded(parts.get(f).transpose(), rank()).transpose();
      put(part, f, point);
    }
    return point;
  }

  /** Overwrites a point's U at one frequency. */
  void put(ComplexMatrix part, int frequency, double[] point) {
    int size = part.re().length;
    System.arraycopy(part.re(), 0, point, frequency * size, size);
    System.arraycopy(part.im(), 0, point, point.length / 2 + frequency * size, size);
  }

  /** A point's U at one frequency. */
  ComplexMatrix unpack(double[] point, int frequency) {
    int size = point.length / 2 / frequencyCount();
    int re = frequency * size;
    int im = re + point.length / 2;
    return new ComplexMatrix(
        size / rank(),
        rank(),
        Arrays.copyOfRange(point, re, re + size),
        Arrays.copyOfRange(point, im, im + size));
  }

  /** A point's weights at one frequency, in the basis that was whitened. */
  ComplexMatrix weights(double[] point, int frequency, Whitening whitening) {
    ComplexMatrix coordinates = unpack(point, frequency);
    return coordinates
        .block(0, coordinates.rows(), 0, whitening.rank())
        .times(whitening.matrix().transpose());
  }

  /** The illumination that a point gives at each frequency. */
  List<ComplexMatrix> illuminations(double[] point) {
    List<ComplexMatrix> illuminations = new ArrayList<>(frequencyCount());
    for (Channel channel : channels) {
      illuminations.add(unpack(point, illuminations.size()).times(channel.delivered));
    }
    return illuminations;
  }
}
