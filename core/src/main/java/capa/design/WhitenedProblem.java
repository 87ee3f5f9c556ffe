package capa.design;

import capa.integration.Ensemble;
import capa.integration.Factors;
import capa.manifold.Objective;
import capa.matrix.ComplexMatrix;
import capa.matrix.Stacks;
import capa.matrix.Whitening;
import capa.model.Parameters;
import capa.model.Physics;
import capa.parallel.Work;
import capa.scenario.Anchor;
import capa.scenario.Scenario;
import capa.scene.Complex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A design problem in whitened coordinates, in which the power of a current is its squared norm.
 * Each frequency has a matrix U of coordinates with a row for each snapshot. U · delivered is the
 * illumination times each target's reflection. All the U have the same norm, and together they have
 * the norm 1. Where snapshots are sent in turn, the rows of U take the slots of a pulse in turn.
 *
 * @param horizon the trace is that of the positions this many seconds after the middle of the
 *     pulses
 */
record WhitenedProblem(Parameters parameters, double horizon, List<Channel> channels) {

  /** With more columns than this, finding their span would cost more than it saves. */
  private static final int MAX_SPANNED = 1024;

  /** In a very wide band, a snapshot has more coordinates than this over all its frequencies. */
  private static final int WIDE_BAND = 1 << 14;

  /**
   * The part of the problem that belongs to one frequency. It holds what an {@link Ensemble} does,
   * but {@code delivered} has a row for each coordinate.
   */
  record Channel(
      ComplexMatrix delivered,
      List<ComplexMatrix> receiveGrams,
      List<ComplexMatrix> weights,
      int instants) {
    /** Builds a channel for a basis that {@code whitening} makes orthonormal. */
    static Channel of(Whitening whitening, Ensemble ensemble, List<Complex> reflections) {
      ComplexMatrix whitened = whitening.matrix().transpose().times(ensemble.delivered());
      int stride = ensemble.receiveGrams().get(0).rows() / reflections.size();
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
      return new Channel(
          whitened, ensemble.receiveGrams(), ensemble.weights(), ensemble.instants());
    }

    Channel with(ComplexMatrix otherDelivered) {
      return new Channel(otherDelivered, receiveGrams, weights, instants);
    }

    /** Each sample at its middle instant alone, as if the targets kept still there. */
    Channel atMiddle() {
      if (instants == 1) {
        return this;
      }
      int size = receiveGrams.get(0).rows();
      int[] columns =
          IntStream.range(0, delivered.columns())
              .filter(column -> column / size % instants == instants / 2)
              .toArray();
      return new Channel(
          delivered.select(IntStream.range(0, delivered.rows()).toArray(), columns),
          IntStream.range(0, receiveGrams.size() / instants)
              .mapToObj(s -> receiveGrams.get(s * instants + instants / 2))
              .toList(),
          List.of(),
          1);
    }
  }

  /**
   * A frequency that has fewer coordinates than another is padded with coordinates that have no
   * effect.
   */
  WhitenedProblem {
    int rank = channels.stream().mapToInt(channel -> channel.delivered.rows()).max().orElseThrow();
    channels =
        channels.stream().map(channel -> channel.with(padded(channel.delivered, rank))).toList();
  }

  /** The problem for the paths aimed at, from each frequency's factors. */
  static WhitenedProblem nominal(
      Scenario scenario,
      Physics physics,
      List<Anchor> anchors,
      List<Factors> factors,
      List<Whitening> whitenings) {
    IntFunction<Ensemble> ensembles = Ensemble.nominal(scenario, physics, anchors, factors);
    return new WhitenedProblem(
        physics.parameters(),
        scenario.design().horizon(),
        physics.perFrequency(
            f ->
                Channel.of(whitenings.get(f), ensembles.apply(f), scenario.scene().reflections())));
  }

  private static ComplexMatrix padded(ComplexMatrix matrix, int rows) {
    return matrix.rows() == rows
        ? matrix
        : Stacks.of(List.of(matrix, new ComplexMatrix(rows - matrix.rows(), matrix.columns())));
  }

  /**
   * The relative decrease at which a design has converged. It is looser for many targets,
   * frequencies or instants, which converge slowly and whose minima differ by far more.
   */
  double tolerance() {
    if (sampleCount() > 1) {
      return 1e-5;
    }
    if (convergesSlowly()) {
      return 1e-4;
    }
    return frequencyCount() > 1 || targetCount() > 16 ? 1e-6 : targetCount() > 4 ? 1e-8 : 1e-10;
  }

  /** A trace within this share of its lower bound needs no other start and no better bound. */
  double optimalityGap() {
    return convergesSlowly() ? 3e-3 : 3e-4;
  }

  /** Whether most of a descent's time would go to the last few hundredths of a per cent. */
  private boolean convergesSlowly() {
    return instants() > 1 || frequencyCount() * rank() > WIDE_BAND;
  }

  int rank() {
    return channels.get(0).delivered.rows();
  }

  int frequencyCount() {
    return channels.size();
  }

  int sampleCount() {
    return channels.get(0).receiveGrams.size() / instants();
  }

  int instants() {
    return channels.get(0).instants;
  }

  /** How many different times a pulse has for its snapshots. */
  int slots() {
    return parameters.hasVelocity() ? channels.get(0).weights.get(0).rows() : 1;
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
    if (BatchedTrace.suits(this)) {
      return BatchedTrace.sharingTables(this);
    }
    return snapshots ->
        snapshots == 1 && sampleCount() == 1 && frequencyCount() == 1 && !parameters.hasVelocity()
            ? new OneSnapshotTrace(this)
            : new MeanTrace(this, snapshots);
  }

  /** The same problem, restricted to the subspace of currents that reach a target at all. */
  WhitenedProblem compressed() {
    return in(channels.stream().map(channel -> span(channel.delivered)).toList());
  }

  /** Orthonormal columns whose span holds a matrix's. */
  static ComplexMatrix span(ComplexMatrix columns) {
    if (columns.columns() > MAX_SPANNED) {
      return ComplexMatrix.identity(columns.rows());
    }
    return columns.times(
        Whitening.of(columns.adjoint().times(columns), Whitening.INDEPENDENT / 1000).matrix());
  }

  /** The same problem, restricted at each frequency to the span of some orthonormal columns. */
  WhitenedProblem in(List<ComplexMatrix> spans) {
    return new WhitenedProblem(
        parameters,
        horizon,
        IntStream.range(0, spans.size())
            .mapToObj(
                f -> channels.get(f).with(spans.get(f).adjoint().times(channels.get(f).delivered)))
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
  List<ComplexMatrix> illuminations(double[] point, boolean worthThreads) {
    return Work.map(
        frequencyCount(), worthThreads, f -> unpack(point, f).times(channels.get(f).delivered));
  }
}
